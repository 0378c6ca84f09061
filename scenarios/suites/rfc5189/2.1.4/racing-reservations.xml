<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.4/racing-reservations"
          title="Simultaneous requests of several sessions never get the same resources"
          checks="pid-unique group-new" tags="reserve">
  <open agent="first"/>
  <open agent="second"/>
  <open agent="third"/>
  <pipeline repeat="8">
    <prr agent="first"/>
    <prr agent="second"/>
    <per agent="third" internal="$host:7000+$i" external="$peer:6000"/>
  </pipeline>
</scenario>
