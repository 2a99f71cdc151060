<layout version="2" paradigm="cvep" bit-rate="60">
  <code>1110100</code>
  <target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" light="#ffffff" dark="#000000" opacity="1" opens="=a,&#34;b"/>
  <target id="rest" x="0.8" y="0.5" width="0.1" height="0.1" shift="3" light="#ffffff" dark="#000000" opacity="1" opens="rest"/>
  <page name="=a,&#34;b">
    <code>1110100</code>
    <target id="rest" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" light="#ffffff" dark="#000000" opacity="1" opens="rest"/>
    <target id="call" x="0.5" y="0.5" width="0.1" height="0.1" shift="2" light="#ffffff" dark="#000000" opacity="1" does="call"/>
    <target id="left" x="0.8" y="0.5" width="0.1" height="0.1" shift="4" light="#ffffff" dark="#000000" opacity="1" opens="home"/>
  </page>
  <page name="rest" role="rest">
    <code>1110100</code>
    <target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0" light="#ffffff" dark="#000000" opacity="1" opens="home"/>
  </page>
</layout>
