<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/large-identifier"
          title="A very large identifier is not truncated to one that exists"
          checks="simco1-large-numbers">
  <table>
    <row case="gid-2-to-32" line="group $rid 4294967296 0" refusal="430"/>
    <row case="gid-2-to-64" line="group $rid 18446744073709551616 0" refusal="430"/>
    <row case="bid-2-to-64" line="resv $rid $g.gid 18446744073709551616 UDP 1 $host 5004 0" refusal="440"/>
  </table>
  <open/>
  <group name="g" if="{refusal}=440"/>
  <line text="{line}" expect="{refusal} 410"/>
</scenario>
