<!-- The labels are model-written, and no native speaker has checked them. -->
<layout version="2" paradigm="cvep" bit-rate="60" style="keys" language="ja" background="#0b0e13"
        description="A speller in Japanese hiragana with at most eight large targets. A letter takes two steps.">
  <code family="gold"/>
  <!-- A layout that names this one as its keyboard takes all pages but this first. -->
  <target id="write" x="0.35" y="0.55" width="0.2" height="0.32" icon="pencil" label="書く"
          opens="write"/>
  <target id="call" x="0.65" y="0.55" width="0.2" height="0.32" icon="bell" label="呼ぶ"
          does="call"/>

  <page name="write" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="group-1" label="あ い う え お か き" opens="write-1"/>
    <target id="group-2" label="く け こ さ し す せ" opens="write-2"/>
    <target id="group-3" label="そ た ち つ て と な" opens="write-3"/>
    <target id="group-4" label="に ぬ ね の は ひ ふ" opens="write-4"/>
    <target id="group-5" label="へ ほ ま み む め も" opens="write-5"/>
    <target id="group-6" label="や ゆ よ ら り る れ" opens="write-6"/>
    <target id="group-7" label="ろ わ を ん ー 、 。" opens="write-7"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-1" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">あ い う え お か き</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-2" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">く け こ さ し す せ</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-3" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">そ た ち つ て と な</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-4" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">に ぬ ね の は ひ ふ</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-5" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">へ ほ ま み む め も</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-6" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">や ゆ よ ら り る れ</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-7" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">ろ わ を ん ー 、 。</keys>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-more" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="home" icon="house" label="ホーム" opens="home"/>
    <target id="speak" label="話す" key="speak"/>
    <target id="call" icon="bell" label="呼ぶ" does="call"/>
    <target id="edit" label="編集" opens="write-edit"/>
    <target id="signs" label="1 2 3 、 ？" opens="write-signs"/>
    <target id="accents" label="゛ ゜ 小" opens="write-accents"/>
    <target id="backspace" label="削除" key="backspace" opens="write"/>
    <target id="letters" icon="pencil" label="かな" opens="write"/>
  </page>

  <page name="write-signs" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys opens="write">？ ！ 「 」 -</keys>
    <target id="low" label="0 1 2 3 4" opens="write-low"/>
    <target id="high" label="5 6 7 8 9" opens="write-high"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-low" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>0 1 2 3 4</keys>
    <target id="space" label="空白" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="かな" opens="write"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-high" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <keys>5 6 7 8 9</keys>
    <target id="space" label="空白" key="space" opens="write"/>
    <target id="letters" icon="pencil" label="かな" opens="write"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-accents" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="capital" label="小" key="capital" opens="write"/>
    <keys key="accent" opens="write">゛ ゜</keys>
    <target id="suggestion-1" key="suggestion"/>
    <target id="suggestion-2" key="suggestion"/>
    <target id="suggestion-3" key="suggestion"/>
    <target id="suggestion-4" key="suggestion"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-edit" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="undo" label="元に戻す" key="undo"/>
    <target id="delete-word" label="語を削除" key="delete-word"/>
    <target id="new-line" label="改行" key="new-line" opens="write"/>
    <target id="earlier" icon="bubble" label="前の文" opens="write-earlier"/>
    <target id="word-left" label="前の語" key="word-left"/>
    <target id="cursor-left" icon="arrow-left" key="cursor-left"/>
    <target id="cursor-right" icon="arrow-right" key="cursor-right"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>

  <page name="write-earlier" columns="4" rows="2" top="0.22" gap="0.03" background="#0b0e13">
    <target id="earlier-1" key="earlier"/>
    <target id="earlier-2" key="earlier"/>
    <target id="earlier-3" key="earlier"/>
    <target id="earlier-4" key="earlier"/>
    <target id="earlier-5" key="earlier"/>
    <target id="earlier-6" key="earlier"/>
    <target id="earlier-7" key="earlier"/>
    <target id="more" label="その他" opens="write-more"/>
  </page>
</layout>
