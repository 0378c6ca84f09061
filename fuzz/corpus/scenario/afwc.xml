<scenario version="1" protocol="afwc" id="seed/afwc" title="Each step of AFWC">
  <on box="napt"/>
  <nest box="firewall" side="outside" as="outer"/>
  <open/>
  <open agent="b"/>
  <start/>
  <pinhole name="p" selectors="udp $peer > $host:5004-5005; any [::] > [::] label 3" tuples="udp $host:5004"
           icmp="3/4 8/0" application="5060/2.0" info="OKAY OK" duration="9" offer="latest"/>
  <pinhole selectors="tcp $peer > $host" mangle="twice:DURATION" expect="BAD_PARAMETER"/>
  <packet from="$peer:6000" to="$p.outside" arrives="$host:5004"/>
  <discover from="$host" to="$peer" finds="target outer"/>
  <epoch same-as="b"/>
  <close rule="p" offered="true"/>
</scenario>
