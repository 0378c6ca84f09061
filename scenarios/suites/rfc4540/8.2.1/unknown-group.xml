<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/unknown-group"
          title="{type} for a group that does not exist is refused" checks="group-exists"
          alone="{alone}" tags="group refusal">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
  </table>
  <table>
    <row case="unused" gid="$unused-gid"/>
    <row case="other-high-bit" gid="$r.gid+2147483648" alone="if-near"/>
  </table>
  <open/>
  <prr name="r"/>
  <request type="{type}" gid="{gid}" internal="$host:5004" external="$peer:6000" expect="0x0344"
           checks="group-exists"/>
</scenario>
