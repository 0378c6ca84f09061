<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/addresses"
          title="An address outside the grammar is refused in each set: {case}"
          checks="simco1-syntax-error">
  <table>
    <row case="five-parts" address="198.51.100.1.1"/>
    <row case="four-digits" address="198.51.100.0001"/>
    <row case="last-dot" address="198.51.100.1."/>
    <row case="number" address="3325256705"/>
    <row case="prefix" address="198.51.100.0/24"/>
    <row case="compressed" address="2001:db8:3::1"/>
    <row case="seven-groups" address="2001:db8:3:0:0:0:1"/>
    <row case="nine-groups" address="2001:db8:3:0:0:0:0:0:1"/>
    <row case="five-digits" address="2001:db8:3:0:0:0:0:00001"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="bind $rid $g.gid 0 UDP 1 {address} 6000 $host 5004 60" expect="410 442"/>
  <line text="bind $rid $g.gid 0 UDP 1 $host 5004 {address} 6000 60" expect="410 442"/>
</scenario>
