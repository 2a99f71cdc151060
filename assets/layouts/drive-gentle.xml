<layout version="1" paradigm="cvep" bit-rate="60" contrast="0.6" opacity="0.8"
        description="Four targets to steer by, easier on the eyes: faint, brief flashes. It is slower.">
  <code family="burst"/>
  <target id="forward" x="0.5" y="0.14" width="5cm" height="4cm"
          icon="arrow-up" label="Forward" action="forward"/>
  <target id="right" x="0.9" y="0.5" width="5cm" height="4cm"
          icon="arrow-right" label="Right" action="right"/>
  <target id="backward" x="0.5" y="0.86" width="5cm" height="4cm"
          icon="arrow-down" label="Back" action="backward"/>
  <target id="left" x="0.1" y="0.5" width="5cm" height="4cm"
          icon="arrow-left" label="Left" action="left"/>
</layout>
