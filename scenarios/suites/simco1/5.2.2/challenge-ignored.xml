<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.2/challenge-ignored"
          title="The challenge of the second open is ignored"
          checks="simco1-authentication">
  <connect/>
  <hello/>
  <hello challenge="x"/>
  <group lifetime="0"/>
</scenario>
