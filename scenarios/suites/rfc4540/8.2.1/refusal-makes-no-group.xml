<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/refusal-makes-no-group"
          title="A refused {type} leaves no group behind" checks="group-exists" alone="true"
          tags="history group refusal">
  <table>
    <row case="prr" type="prr" lifetime="0"/>
    <row case="per" type="per" lifetime="0"/>
    <row case="inconsistent-per" type="per" protocol="tcp"/>
  </table>
  <open/>
  <prr name="r"/>
  <!-- A middlebox that counts its GIDs would use this one next. -->
  <prr gid="$r.gid+1" expect="any"/>
  <request type="{type}" internal="$host:5004" external="$peer:6000" external-protocol="{protocol}"
           lifetime="{lifetime}" expect="refusal" if="$reply=0x0344"/>
  <prr gid="$r.gid+1" expect="0x0344" checks="group-exists" if="$reply=0x034A|$reply=0x034B"/>
</scenario>
