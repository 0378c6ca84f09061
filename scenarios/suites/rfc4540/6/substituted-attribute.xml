<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/substituted-attribute"
          title="{what} is refused" checks="attribute-check" tags="format">
  <!-- The number and sizes of the attributes are right. Only a type is wrong. -->
  <table>
    <row case="prs-gid" what="PRS with a GID for its PID" hex="0121 0008 $tid 0006 0004 $r.pid"/>
    <row case="plc-gid" what="PLC with a GID for its PID"
         hex="0115 0010 $tid 0006 0004 $r.pid 0007 0004 0000001e"/>
    <row case="plc-two-pids" what="PLC with a PID for its lifetime"
         hex="0115 0010 $tid 0005 0004 $r.pid 0005 0004 $r.pid"/>
    <row case="prr-per-parameters" what="PRR with the parameters of PER"
         hex="0111 0010 $tid 000b 0004 40110001 0007 0004 0000001e"/>
    <row case="prr-pid" what="PRR with a PID for its GID"
         hex="0111 0018 $tid 000a 0004 40110001 0007 0004 0000001e 0005 0004 $r.gid"/>
    <row case="pea-gid" what="PEA with a GID for its PID" hex="00" mangle="type 0x0113"/>
  </table>
  <open/>
  <prr name="r"/>
  <raw hex="{hex}" expect="refusal" if="!{case}=pea-gid"/>
  <per group="r" internal="$host:5004" external="$peer:6000" mangle="{mangle}" expect="refusal"
       if="{case}=pea-gid"/>
  <prs rule="r"/>
</scenario>
