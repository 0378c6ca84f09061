<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/before-open"
          title="{what} does not change the state {state}"
          checks="simco1-challenge">
  <table>
    <row case="closed" state="CLOSED"/>
    <row case="noauth" state="NOAUTH"/>
  </table>
  <table>
    <row case="open-short" what="An open with too few fields" line="open $rid SIMCO/1.0 0" expect="410"/>
    <row case="open-long" what="An open with too many fields" line="open $rid SIMCO/1.0 0 0 0" expect="410"/>
    <row case="close-long" what="A close with too many fields" line="close $rid 0" expect="410"/>
    <row case="unknown" what="An unknown command" line="opened $rid SIMCO/1.0 0 0" expect="any"/>
    <row case="discarded" what="A line without a RID" line="open SIMCO/1.0 0 0" expect="nothing"/>
  </table>
  <connect/>
  <hello if="{state}=NOAUTH"/>
  <line text="{line}" expect="{expect}"/>
  <hello/>
</scenario>
