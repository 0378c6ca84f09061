<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/7.3/late-error-makes-nothing"
          title="A MAP that fails at its option leaves no mapping"
          checks="pcp-error-no-effect">
  <table>
    <row case="cannot-provide" suggest="$peer:$port" options="prefer-failure"/>
    <row case="no-port" options="prefer-failure"/>
    <row case="bad-filter" options="option=3/00811770/00*10/ffff/cb007101"/>
    <row case="overrun" tail="e600ffff"/>
  </table>
  <open/>
  <map suggest="{suggest}" options="{options}" append="{tail}" expect="refusal"/>
  <map nonce="other" checks="pcp-error-no-effect"/>
</scenario>
