<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.1/idle"
          title="A box sends 520 before it closes a connection without a session"
          checks="simco1-end-notice" slow="true">
  <table>
    <row case="closed" state="closed"/>
    <row case="noauth" state="noauth"/>
  </table>
  <!-- The timer of a connection that has gone must not fire. -->
  <connect agent="gone"/>
  <drop agent="gone"/>
  <connect agent="idle"/>
  <hello agent="idle" if="{state}=noauth"/>
  <wait seconds="22"/>
  <wait seconds="48" if="simulated"/>
</scenario>
