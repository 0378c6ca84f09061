<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/after-reservation"
          title="Rules for the endpoints of an enabled reservation do not conflict with it"
          checks="overlap-accepted" level="semantic" needs="nat" tags="enable nat">
  <open/>
  <prr name="first"/>
  <pea rule="first" direction="out" internal="$host:5004" external="$peer:6000"/>
  <per direction="out" internal="$host:5004" external="$peer:6000" expect="ok"
       checks="overlap-accepted"/>
  <!-- Another inside tuple tells the packets of this one apart. -->
  <prr name="second" if="twice-nat"/>
  <pea rule="second" direction="out" internal="$host:5004" external="$peer:6000" expect="ok"
       checks="overlap-accepted" if="twice-nat"/>
</scenario>
