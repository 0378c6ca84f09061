<?xml version="1.0" encoding="UTF-8"?>
<baseline version="1">
  <known id="rfc4540/7.2" requirement="se-version" suite="edge" reason="accepts version 3.1"/>
</baseline>
