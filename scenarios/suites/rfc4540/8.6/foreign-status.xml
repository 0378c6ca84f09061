<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/foreign-status"
          title="A stranger gets no status of the owner's {type} rule" checks="rule-access"
          tags="status access">
  <table>
    <row case="reserved" type="prr"/>
    <row case="enabled" type="per"/>
  </table>
  <open/>
  <open role="stranger"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000"/>
  <prr agent="stranger" name="own"/>
  <prs agent="stranger" rule="own"/>
  <prs agent="stranger" rule="r" expect="refusal"/>
</scenario>
