<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/last-ports"
          title="No pair of ports runs past the last port of a full NAT"
          checks="port-range binding-unique" needs="port-translation" slow="true" tags="history fill nat">
  <configure pool-size="64" if="simulated"/>
  <open/>
  <!-- Pools usually end with an odd port, at which such a pair cannot begin. -->
  <fill most="300" within="0.3">
    <prr parity="odd" range="2" expect="any"/>
  </fill>
</scenario>
