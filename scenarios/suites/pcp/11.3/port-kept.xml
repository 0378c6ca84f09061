<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.3/port-kept"
          title="A port that is taken is not given out after {what}"
          checks="pcp-external-unique" tags="history">
  <table>
    <row case="udp" protocol="udp" other="tcp"/>
    <row case="tcp" protocol="tcp" other="udp"/>
  </table>
  <table>
    <row case="renewal" what="a renewal" path="renewal"/>
    <row case="refusal" what="a refused deletion" path="refusal"/>
    <row case="other-protocol" what="its deletion for the other protocol" path="twin"/>
  </table>
  <open/>
  <map name="m" protocol="{protocol}"/>
  <map rule="m" if="{path}=renewal"/>
  <map rule="m" lifetime="0" options="option=127" expect="refusal" if="{path}=refusal"/>
  <map protocol="{other}" suggest="$m.outside" if="{path}=twin"/>
  <map protocol="{other}" lifetime="0" if="{path}=twin"/>
  <map protocol="{protocol}" port="$port+1" suggest="$m.outside"/>
</scenario>
