<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.8/application"
          title="An APPLICATION_ID of any version is understood" checks="afwc-valid-request">
  <table>
    <row case="bare" application="5060"/>
    <row case="short" application="5060/2.0"/>
    <row case="full" application="5060/fourteen-chars"/>
  </table>
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" application="{application}" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004"
           application="{application}" if="nat"/>
</scenario>
