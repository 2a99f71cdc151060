<layout version="1" paradigm="cvep" bit-rate="60" patch="top-right" reference="b" study="bin-2011" description="Two keys &amp; a filler">
  <code>1110100</code>
  <target id="a" x="0.25" y="0.5" width="4.2cm" height="2deg" shift="0" phrase="I am thirsty" label="A" light="#999999" dark="#666666" opacity="0.8"/>
  <target id="b" x="0.75" y="0.5" width="4.2cm" height="2deg" shift="3" key="undo" light="#999999" dark="#666666" opacity="0.8"/>
  <filler x="0.5" y="0.125" like="b"/>
</layout>
