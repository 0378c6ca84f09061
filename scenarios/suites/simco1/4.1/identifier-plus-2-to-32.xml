<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/identifier-plus-2-to-32"
          title="An identifier is not taken for the one that has its low 16 or 32 bits"
          checks="simco1-large-numbers">
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <line text="resv $rid $g.gid+4294967296 0 UDP 1 $host 5006 0" expect="430 410"/>
  <line text="resv $rid $g.gid $r.pid+4294967296 UDP 1 $host 5004 60" expect="440 410"/>
  <line text="group $rid $g.gid+4294967296 60" expect="430 410"/>
  <line text="resv $rid $g.gid+1073741824 0 UDP 1 $host 5006 0" expect="430 410"/>
  <line text="resv $rid $g.gid $r.pid+1073741824 UDP 1 $host 5004 60" expect="440 410"/>
  <line text="group $rid $g.gid+1073741824 60" expect="430 410"/>
</scenario>
