<?xml version="1.0" encoding="UTF-8"?>
<profile version="1" name="lab" protocol="afwc">
  <networks internal="100.64.0.0/24" external="198.51.100.0/24"/>
  <agent role="owner" source="127.0.1.1"/>
  <afwc>
    <number name="REQUEST" value="0x700"/>
    <number name="OK" value="0"/>
  </afwc>
</profile>
