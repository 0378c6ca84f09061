<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/refusal-makes-no-group"
          title="A refused {type} leaves no empty group behind" alone="true"
          tags="history group refusal">
  <table>
    <row case="prr" type="prr" lifetime="0"/>
    <row case="per" type="per" lifetime="0"/>
    <row case="inconsistent-per" type="per" protocol="tcp"/>
  </table>
  <open/>
  <prr name="r"/>
  <request type="{type}" internal="$host:5004" external="$peer:6000" external-protocol="{protocol}"
           lifetime="{lifetime}" expect="refusal"/>
  <!-- A middlebox that counts its GIDs would have used the next one. -->
  <prr name="joined" gid="$r.gid+1" expect="any"/>
  <!-- Another client of the agent may have made that group. It would outlast this member. -->
  <plc rule="joined" lifetime="0" if="$joined"/>
  <prr name="again" gid="$r.gid+1" expect="any" if="$joined"/>
  <prr name="second" if="$joined $reply=0x0344"/>
  <request type="{type}" internal="$host:5004" external="$peer:6000" external-protocol="{protocol}"
           lifetime="{lifetime}" expect="refusal" if="$second"/>
  <prr gid="$second.gid+1" expect="0x0344" checks="group-exists" if="$second"/>
</scenario>
