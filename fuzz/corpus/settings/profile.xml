<?xml version="1.0" encoding="UTF-8"?>
<profile version="1" name="lab">
  <networks internal="172.16.0.0/28" external="198.51.100.0/24" internal6="fd00:1::/64"
            external6="2001:db8:3::/64"/>
  <agent role="owner" name="proxy" source="127.0.1.1" secret="one"/>
  <agent role="admin" source="127.0.2.1"/>
  <tolerances lifetime="1" notification="1" grace="0.1" timeout="3"/>
</profile>
