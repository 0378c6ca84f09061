<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/foreign-kinds"
          title="A stranger cannot see, change, delete or join {what}"
          checks="rule-access list-access" needs="{needs}" tags="access">
  <table>
    <row case="reservation" what="a reservation" role="owner" made="prr"/>
    <row case="enabled-late" what="an enabled reservation" role="owner" made="prr" then="pea"/>
    <row case="administrators" what="an administrator's rule" role="admin" made="per"/>
    <row case="disable-rule" what="a disable rule" role="admin" made="pdr" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <open role="stranger"/>
  <request type="{made}" name="r" internal="$host:5004" external="$peer:6000"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" if="{then}=pea"/>
  <prl agent="stranger" expect="any"/>
  <keep rules="r" checks="refusal-changes-nothing"/>
  <plc agent="stranger" rule="r" lifetime="0" expect="refusal"/>
  <prs agent="stranger" rule="r" expect="refusal"/>
  <per agent="stranger" group="r" internal="$host2:5004" external="$peer2:6000" expect="refusal"
       if="!{made}=pdr"/>
  <prs rule="r"/>
</scenario>
