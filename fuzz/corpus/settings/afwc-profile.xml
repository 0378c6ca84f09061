<profile version="1" protocol="afwc">
  <afwc>
    <number name="REQUEST" value="0x700"/>
    <number name="OK" value="0"/>
  </afwc>
</profile>
