<layout version="1" paradigm="ssvep" bit-rate="60">
  <target id="a" x="0.25" y="0.5" width="4.2cm" height="2deg" frequency="12" phase="22.5" label="A" light="#999999" dark="#666666" opacity="0.8"/>
  <target id="b" x="0.75" y="0.5" width="4.2cm" height="2deg" frequency="12" phase="270" icon="arrow-up" light="#999999" dark="#666666" opacity="0.8" action="forward"/>
</layout>
