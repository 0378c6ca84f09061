<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/misplaced-identifier" title="{type} with a {what} is refused"
          checks="attribute-check" needs="{needs}" tags="format">
  <table>
    <row case="gid-in-pea" type="pea" what="GID" hex="0006 0004 $r.gid"/>
    <row case="gid-in-pdr" type="pdr" what="GID" hex="0006 0004 $r.gid" role="admin" needs="pdr"/>
    <row case="pid-in-per" type="per" what="PID" hex="0005 0004 $r.pid"/>
    <row case="type-above-8-bits" type="per" what="GID of type 0x0106" hex="0106 0004 $r.gid"/>
  </table>
  <open role="{role}"/>
  <prr name="r"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" mangle="append {hex}"
           expect="refusal"/>
</scenario>
