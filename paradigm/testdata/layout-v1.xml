<layout version="1" paradigm="cvep" bit-rate="30" patch="top-right">
  <code>1110100</code>
  <target id="go" x="0.25" y="0.5" width="4.2cm" height="2deg" shift="2"
          label="Café &lt;&quot;=&quot;>" icon="arrow-up" action="forward"
          light="#ffcc00" dark="#102030" opacity="0.5"/>
  <target id="own" x="0.75" y="0.5" width="0.1" height="0.2" code="100"/>
</layout>
