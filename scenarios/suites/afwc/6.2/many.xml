<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/many"
          title="Each pinhole of a long Close is closed, and no other"
          checks="afwc-close afwc-close-response afwc-close-unknown">
  <open/>
  <pipeline>
    <pinhole name="a" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="a" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="b" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="b" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="c" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="c" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="d" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="d" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="e" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="e" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="f" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="f" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="g" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="g" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="h" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="h" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="i" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="i" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="j" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="j" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
    <pinhole name="kept" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
    <pinhole name="kept" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  </pipeline>
  <close rule="a b c d e f g h i j"/>
  <close rule="a b c d e f g h i j" expect="any"/>
  <close rule="kept"/>
</scenario>
