<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/foreign-status"
          title="A stranger gets no status of another agent's {type} rule" checks="rule-access"
          needs="{needs}" tags="status access">
  <table>
    <row case="reserved" type="prr" role="owner"/>
    <row case="enabled" type="per" role="owner"/>
    <row case="disabling" type="pdr" role="admin" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <open role="stranger"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000"/>
  <prr agent="stranger" name="own"/>
  <prs agent="stranger" rule="own"/>
  <prs agent="stranger" rule="r" expect="refusal"/>
  <plc agent="stranger" rule="r" lifetime="20" expect="refusal"/>
</scenario>
