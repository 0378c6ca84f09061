<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/refresh"
          title="A reservation can be extended"
          checks="simco1-refresh simco1-stable-set">
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <resv rule="r" lifetime="100"/>
</scenario>
