<layout version="1" paradigm="cvep" bit-rate="60">
  <code>1110100</code>
  <target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" light="#ffffff" dark="#000000" opacity="1"/>
  <target id="a,&#34;b" x="0.8" y="0.5" width="0.1" height="0.1" shift="3" light="#ffffff" dark="#000000" opacity="1"/>
</layout>
