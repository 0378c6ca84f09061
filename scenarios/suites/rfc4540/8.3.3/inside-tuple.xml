<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.3/inside-tuple"
          title="Only a twice-NAT maps the external endpoint" checks="{checks}" needs="nat {needs}"
          tags="enable nat">
  <table>
    <row case="twice" needs="twice-nat" checks="nat-inside-tuple port-range"/>
    <row case="traditional" needs="!twice-nat" checks="traditional-inside-tuple port-range"/>
  </table>
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000" range="4"/>
  <prs rule="r"/>
</scenario>
