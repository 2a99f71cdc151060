<layout version="1" paradigm="ssvep"
        description="Four targets to steer by, each at a steady frequency. From Kapeller et al. 2013.">
  <target id="forward" x="0.5" y="0.12" width="4.2cm" height="2.4cm" frequency="8.57"
          icon="arrow-up" label="Forward" action="forward"/>
  <target id="right" x="0.9" y="0.5" width="4.2cm" height="2.4cm" frequency="10"
          icon="arrow-right" label="Right" action="right"/>
  <target id="backward" x="0.5" y="0.88" width="4.2cm" height="2.4cm" frequency="12"
          icon="arrow-down" label="Back" action="backward"/>
  <target id="left" x="0.1" y="0.5" width="4.2cm" height="2.4cm" frequency="15"
          icon="arrow-left" label="Left" action="left"/>
</layout>
