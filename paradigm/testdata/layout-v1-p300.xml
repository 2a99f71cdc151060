<layout version="1" paradigm="p300" bit-rate="8" flash-frames="3">
  <target id="a" x="0.25" y="0.5" width="4.2cm" height="2deg" row="1" column="1" label="A" light="#999999" dark="#666666" opacity="0.8"/>
  <target id="b" x="0.75" y="0.5" width="4.2cm" height="2deg" row="1" column="2" light="#999999" dark="#666666" opacity="0.8"/>
</layout>
