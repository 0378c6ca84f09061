<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/tail-of-long-line"
          title="What follows {size} octets of a line is not served as a request">
  <table>
    <row case="4096" size="4096"/>
    <row case="8192" size="8192"/>
    <row case="16384" size="16384"/>
    <row case="65536" size="65536"/>
  </table>
  <open/>
  <!-- A box that cuts lines at the size of its buffer finds a close request here. -->
  <line text="x*{size}" end="none" expect="nothing"/>
  <line text="close $rid" expect="nothing"/>
  <group lifetime="0"/>
</scenario>
