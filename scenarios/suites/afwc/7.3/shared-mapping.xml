<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.3/shared-mapping"
          title="A mapping stays when the {which} of its two pinholes is closed"
          checks="afwc-mapping-stable" needs="nat" tags="history">
  <table>
    <row case="first" which="first"/>
    <row case="second" which="second"/>
  </table>
  <open/>
  <pinhole name="first" tuples="udp $host:5004"/>
  <pinhole name="second" tuples="udp $host:5004"/>
  <close rule="{which}"/>
  <!-- If the port has been freed, another tuple gets it now. -->
  <pinhole tuples="udp $host:5006" expect="any"/>
  <pinhole tuples="udp $host:5004"/>
</scenario>
