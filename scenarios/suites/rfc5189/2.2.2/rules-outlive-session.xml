<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.2.2/rules-outlive-session" title="Rules stay after {what}"
          checks="rules-outlive-session" alone="true" tags="packets session">
  <table>
    <row case="st" what="ST" how="st"/>
    <row case="close" what="a close without ST" how="close"/>
    <row case="reset" what="a reset" how="reset"/>
    <row case="mid-message" what="a close in the middle of a request" how="cut"/>
  </table>
  <open agent="first"/>
  <prr name="reserved"/>
  <per name="enabled" internal="$host:5004" external="$peer:6000"/>
  <keep rules="reserved enabled" checks="rules-outlive-session"/>
  <st if="{how}=st"/>
  <raw hex="0115 0010 $tid 0005 0004 $enabled.pid 0007 0004 000000" if="{how}=cut"/>
  <drop reset="true" if="{how}=reset"/>
  <drop/>
  <wait seconds="0.1"/>
  <packet from="$peer:6000" to="$enabled.outside" arrives="$host:5004"
          checks="rules-outlive-session"/>
  <open agent="second"/>
  <prs agent="second" rule="enabled"/>
  <pea agent="second" rule="reserved" internal="$host2:5004" external="$peer2:6000"/>
</scenario>
