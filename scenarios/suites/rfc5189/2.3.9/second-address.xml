<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/second-address"
          title="A second outside address for one outbound flow is refused, also if the port stays"
          checks="first-come-first-served" level="semantic" needs="nat !port-translation !twice-nat"
          tags="enable nat">
  <open/>
  <per direction="out" internal="$host:1024" external="$peer:6000"/>
  <!-- A built-in box names the port 1024 in a reservation of a whole address. -->
  <prr name="second"/>
  <pea rule="second" direction="out" internal="$host:1024" external="$peer:6000" expect="conflict"
       checks="first-come-first-served"/>
</scenario>
