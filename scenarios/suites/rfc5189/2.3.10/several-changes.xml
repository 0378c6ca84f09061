<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.10/several-changes"
          title="Only the last of several changes of a lifetime counts: {case}"
          checks="plc-changes" tags="history lifetime timer">
  <table>
    <row case="down-and-up" first="60" second="2" third="60"/>
    <row case="up-twice" first="1" second="2" third="60"/>
  </table>
  <open/>
  <per name="control" internal="$host2:5004" external="$peer2:6000" lifetime="60"/>
  <per name="r" internal="$host:5004" external="$peer:6000" lifetime="{first}"/>
  <plc rule="r" lifetime="{second}"/>
  <keep rules="r" checks="plc-changes"/>
  <plc rule="r" lifetime="{third}"/>
  <wait seconds="2.5"/>
  <plc rule="control" lifetime="10"/>
  <prs rule="r"/>
</scenario>
