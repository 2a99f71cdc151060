<layout version="2" paradigm="cvep" bit-rate="60" title="Café &amp; co" background="#0b0e13" outputs="on">
  <code>1110100</code>
  <target id="go" x="0.25" y="0.5" width="0.1" height="0.2" shift="0" icon="moon" opens="sleep"
          outline="#39414d" texture="ricker"/>
  <target id="help" x="0.75" y="0.5" width="0.1" height="0.2" shift="3" label="Help" does="call"/>
  <page name="sleep" role="rest" title="Resting">
    <target id="go" x="0.25" y="0.5" width="0.1" height="0.2" shift="0" opens="sure" texture="gabor"/>
  </page>
  <page name="sure" role="waking" background="#102030">
    <code>110</code>
    <target id="go" x="0.75" y="0.5" width="0.1" height="0.2" shift="1" opens="home"/>
  </page>
</layout>
