<scenario version="1" protocol="simco1" id="seed/simco1" title="Each step of SIMCO/1.0">
  <open challenge="x*8"/>
  <connect agent="b"/>
  <hello agent="b" version="SIMCO/1.0"/>
  <hello agent="b" authentication="replayed" copy="owner" expect="any"/>
  <group name="g" lifetime="60"/>
  <resv name="r" group="g" internal="$host:5004" range="2" protocol="udp"/>
  <bind rule="r" source="$any-peer:6000" destination="$host:5004" rid="7"/>
  <request type="bind" gid="$g.gid" bid="$unused-pid" source="$peer:*" destination="$host:1" expect="440 430"/>
  <line text="group $rid 0 \x31 9*3" end="lf" expect="any"/>
  <close/>
</scenario>
