<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/group-attribute"
          title="The optional GID of {type} is checked like any attribute" checks="attribute-check"
          tags="format">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
  </table>
  <table>
    <row case="doubled" operation="double"/>
    <row case="short" operation="shorten"/>
    <row case="long" operation="lengthen"/>
    <row case="empty" operation="empty"/>
  </table>
  <open/>
  <prr name="r"/>
  <request type="{type}" group="r" internal="$host:5004" external="$peer:6000"
           mangle="{operation} gid" expect="refusal"/>
</scenario>
