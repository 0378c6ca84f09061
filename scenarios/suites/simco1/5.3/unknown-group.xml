<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3/unknown-group"
          title="A GID that is not in use gets 430"
          checks="simco1-unknown-group">
  <table>
    <row case="refresh" lifetime="60"/>
    <row case="removal" lifetime="0"/>
  </table>
  <open/>
  <group gid="$unused-gid" lifetime="{lifetime}" expect="430"/>
</scenario>
