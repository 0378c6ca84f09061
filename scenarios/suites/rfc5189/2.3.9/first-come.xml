<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/first-come"
          title="A second source for one outbound flow is refused, and the first stays"
          checks="first-come-first-served" level="semantic" needs="nat port-translation !twice-nat"
          tags="packets enable nat">
  <open/>
  <per name="first" direction="out" internal="$host:5004" external="$peer:6000"/>
  <prr name="second"/>
  <pea rule="second" direction="out" internal="$host:5004" external="$peer:6000" expect="conflict"
       checks="first-come-first-served"/>
  <packet from="$host:5004" to="$peer:6000" arrives="$peer:6000" source="$first.outside"
          checks="first-come-first-served"/>
</scenario>
