<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.4/terminate-before-sa"
          title="ST ends a session whose authentication is pending"
          checks="st-answered st-closes-connection" tags="session">
  <connect/>
  <se challenge="0102030405060708"/>
  <st/>
  <closed/>
</scenario>
