<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/10/further-tuples"
          title="Each tuple without selectors needs authorization"
          checks="afwc-containment" needs="nat">
  <table>
    <row case="lowest-port" tuples="udp $host:1"/>
    <row case="highest-port" tuples="tcp $host:65535"/>
    <row case="second" tuples="udp $host:5004; udp $host:65535"/>
  </table>
  <open/>
  <pinhole tuples="{tuples}" unauthorized="initiator" expect="any"/>
</scenario>
