<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.3/any-authentication"
          title="A box that takes any authentication still compares it with the next: {case}"
          checks="simco1-authentication">
  <table>
    <row case="truncated" first="5ec2e7ab" then="5ec2e7a"/>
    <row case="extended" first="5ec2e7ab" then="5ec2e7abc"/>
    <row case="upper-case" first="5ec2e7ab" then="5EC2E7AB"/>
    <row case="zero" first="5ec2e7ab" then="0"/>
    <row case="longest" first="a*4095\x62" then="a*4096"/>
  </table>
  <connect/>
  <hello/>
  <hello authentication="{first}" expect="any"/>
  <hello authentication="{first}" expect="222" if="$reply=222"/>
  <hello authentication="{first}" expect="222" if="$reply=222"/>
  <hello authentication="{then}" expect="421" if="$reply=222"/>
</scenario>
