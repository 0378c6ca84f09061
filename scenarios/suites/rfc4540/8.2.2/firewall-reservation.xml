<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.2/firewall-reservation"
          title="A firewall reserves nothing, whatever the mode, parity and range"
          checks="firewall-reservation firewall-ignores-parameters" needs="!nat" tags="reserve">
  <table>
    <row case="traditional" mode="traditional"/>
    <row case="twice" mode="twice"/>
  </table>
  <open/>
  <prr name="r" mode="{mode}" parity="odd" range="4" protocol="tcp"/>
  <prs rule="r"/>
  <pea rule="r" parity="same" protocol="tcp" range="4" internal="$host:5004" external="$peer:6000"
       checks="firewall-ignores-parameters"/>
</scenario>
