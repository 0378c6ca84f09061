<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.5/administrator-in-group"
          title="A group has one owner, whatever an administrator does with {type}"
          checks="group-one-owner" tags="group access">
  <table>
    <row case="joins" type="per" group="a"/>
    <row case="enables" type="pea" rule="b"/>
  </table>
  <open/>
  <open role="admin"/>
  <prr name="a"/>
  <prr name="b" group="a"/>
  <request type="{type}" agent="admin" name="c" group="{group}" rule="{rule}" internal="$host:5004"
           external="$peer:6000" expect="any"/>
  <prs agent="admin" rule="a"/>
  <prs agent="admin" rule="b"/>
  <prs agent="admin" rule="c" if="$c"/>
</scenario>
