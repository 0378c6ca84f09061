<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/no-effect"
          title="A request to remove {what} is not carried out if it {flaw}"
          checks="simco1-group-refresh">
  <table>
    <row case="group" what="a group" command="group" fields="$g.gid"/>
    <row case="resv" what="a reservation" command="resv" fields="$g.gid $r.pid UDP 1 $host 5006"/>
    <row case="bind" what="a binding" command="bind" fields="$g.gid $b.pid UDP 1 $peer 6000 $host 5004"/>
  </table>
  <table>
    <row case="surplus" flaw="has a surplus field" rid="$rid" end="0 0" expect="410"/>
    <row case="letter" flaw="has a letter in its timeout" rid="$rid" end="0s" expect="410"/>
    <row case="no-timeout" flaw="lacks its timeout" rid="$rid" expect="410"/>
    <row case="command" flaw="has an unknown command" suffix="x" rid="$rid" end="0" expect="411"/>
    <row case="rid" flaw="has a letter in its RID" rid="7x" end="0" expect="nothing"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <resv name="r" group="g" internal="$host:5006"/>
  <line text="{command}{suffix} {rid} {fields} {end}" expect="{expect}"/>
  <bind rule="b"/>
  <resv rule="r"/>
  <group group="g"/>
</scenario>
