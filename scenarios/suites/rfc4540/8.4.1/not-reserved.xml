<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.4.1/not-reserved" title="PEA for {what} is refused"
          checks="pea-needs-reservation refusal-changes-nothing" needs="{needs}" tags="refusal">
  <table>
    <row case="enabled" what="a rule made by PER" type="per"/>
    <row case="enabled-before" what="a reservation that is enabled already" type="prr"/>
    <row case="disabling" what="a disable rule" type="pdr" role="admin" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" if="{type}=prr"/>
  <pea rule="r" internal="$host2:5004" external="$peer2:6000" lifetime="20" expect="refusal"/>
  <prs rule="r"/>
</scenario>
