<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/checked-completion"
          title="The set that a bind adds to a reservation is checked"
          checks="{checks}" needs="{needs}">
  <table>
    <row case="address" set="198.51.100.256 6000" codes="442" checks="simco1-address-check"/>
    <row case="port" set="$peer 70542" codes="444" checks="simco1-port-check"/>
    <row case="past-the-end" set="$peer 65535" codes="446 444 441" checks="simco1-nosp-check" range="2"/>
    <row case="any-address" set="0 6000" codes="442 441" checks="simco1-wildcards"
         needs="!external-wildcard"/>
    <row case="any-port" set="$peer 0" codes="444 441" checks="simco1-wildcards" needs="!port-wildcard"/>
  </table>
  <table>
    <row case="inbound" source="yes" range="1"/>
    <row case="outbound" source="no" range="1"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004" range="{range}"/>
  <line text="bind $rid $g.gid $r.pid UDP {range} {set} $host 5004 60" expect="{codes} 445"
        if="{source}=yes"/>
  <line text="bind $rid $g.gid $r.pid UDP {range} $host 5004 {set} 60" expect="{codes} 445"
        if="{source}=no"/>
</scenario>
