<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.3/nonce-after"
          title="Another nonce cannot {verb} a mapping {when}"
          checks="pcp-map-nonce" tags="history">
  <table>
    <row case="renew" verb="renew" lifetime="300"/>
    <row case="delete" verb="delete" lifetime="0"/>
  </table>
  <table>
    <row case="renewal" when="after a renewal" path="renewal"/>
    <row case="filter" when="that got a filter later" path="renewal" options="filter=$peer:6000"/>
    <row case="refusal" when="after a refused renewal" path="refusal"/>
    <row case="former-nonce" when="that took the place of its own" path="successor"/>
    <row case="neighbour" when="whose neighbour was deleted" path="neighbour"/>
    <row case="longest" when="that asked for the longest lifetime" first="4294967295"/>
  </table>
  <open/>
  <map nonce="other" if="{path}=successor"/>
  <map nonce="other" lifetime="0" if="{path}=successor"/>
  <map name="m" lifetime="{first}"/>
  <map rule="m" options="{options}" if="{path}=renewal"/>
  <map rule="m" options="option=127" expect="refusal" if="{path}=refusal"/>
  <map port="$port+1" if="{path}=neighbour"/>
  <map port="$port+1" lifetime="0" if="{path}=neighbour"/>
  <map rule="m" nonce="other" lifetime="{lifetime}" expect="refusal"/>
  <map rule="m"/>
</scenario>
