<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/foreign-group"
          title="A stranger's {type} cannot join the owner's group" checks="group-access"
          tags="group access">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
  </table>
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <prr name="r"/>
  <request type="{type}" agent="stranger" internal="$host2:5004" external="$peer2:6000"/>
  <request type="{type}" agent="stranger" group="r" internal="$host:5004" external="$peer:6000"
           lifetime="$telltale-lifetime" expect="refusal"/>
</scenario>
