<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/8.2/bad-length"
          title="A request of an impossible length is refused"
          checks="pcp-request-length pcp-error-copy">
  <table>
    <row case="map-header-only" type="map" size="24"/>
    <row case="map-short" type="map" size="56"/>
    <row case="peer-short" type="peer" size="60" remote="$peer:6000"/>
    <row case="peer-one-word-short" type="peer" size="76" remote="$peer:6000"/>
    <row case="map-unaligned" type="map" size="62"/>
    <row case="announce-unaligned" type="announce" size="25"/>
    <row case="too-long" type="map" options="option=230/00*1040"/>
  </table>
  <open/>
  <request type="{type}" remote="{remote}" size="{size}" options="{options}" expect="refusal"/>
</scenario>
