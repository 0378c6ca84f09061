<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/numbers"
          title="A number is only digits, in each field: {case}"
          checks="simco1-syntax-error">
  <table>
    <row case="plus" before="+"/>
    <row case="minus" before="-"/>
    <row case="letter" after="x"/>
    <row case="fraction" after="\x2e0"/>
    <row case="underscore" before="0_"/>
  </table>
  <open/>
  <group name="g"/>
  <pipeline>
    <line text="group $rid {before}0{after} 0" expect="410"/>
    <line text="group $rid 0 {before}0{after}" expect="410"/>
    <line text="resv $rid {before}0{after} 0 UDP 1 $host 5004 0" expect="410"/>
    <line text="resv $rid $g.gid {before}0{after} UDP 1 $host 5004 0" expect="410"/>
    <line text="resv $rid $g.gid 0 UDP {before}1{after} $host 5004 0" expect="410"/>
    <line text="resv $rid $g.gid 0 UDP 1 $host {before}5004{after} 0" expect="410"/>
    <line text="resv $rid $g.gid 0 UDP 1 $host 5004 {before}0{after}" expect="410"/>
    <line text="bind $rid {before}0{after} 0 UDP 1 $peer 6000 $host 5004 0" expect="410"/>
    <line text="bind $rid $g.gid {before}0{after} UDP 1 $peer 6000 $host 5004 0" expect="410"/>
    <line text="bind $rid $g.gid 0 UDP {before}1{after} $peer 6000 $host 5004 0" expect="410"/>
    <line text="bind $rid $g.gid 0 UDP 1 $peer {before}6000{after} $host 5004 0" expect="410"/>
    <line text="bind $rid $g.gid 0 UDP 1 $peer 6000 $host {before}5004{after} 0" expect="410"/>
    <line text="bind $rid $g.gid 0 UDP 1 $peer 6000 $host 5004 {before}0{after}" expect="410"/>
  </pipeline>
</scenario>
