<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/several-defects"
          title="A request with two defects gets the code of either"
          checks="simco1-unknown-group simco1-unknown-binding">
  <open/>
  <group name="g"/>
  <bind gid="$unused-gid" range="0" source="$peer:6000" destination="$host:5004" expect="430 446"/>
  <bind group="g" bid="$unused-pid" range="0" source="$peer:6000" destination="$host:5004"
        expect="440 446"/>
  <line text="resv $rid $g.gid 0 UDP 1 198.51.100.256 0 60" expect="any"/>
  <line text="resv $rid $g.gid 0 UDP 1 198.51.100 0 60" expect="any"/>
  <line text="resv $rid $unused-gid 0 UDP 1 $host 0 60" expect="any"/>
  <line text="resv $rid $g.gid 0 UDP 0 $host 0 0" expect="any"/>
</scenario>
