<?xml version="1.0"?>

<bison-xml-report version="3.8.2" bug-report="bug-bison@gnu.org" url="https://www.gnu.org/software/bison/">

  <filename>sums.y</filename>

  <grammar>
    <rules>
      <rule number="0" usefulness="useful">
        <lhs>$accept</lhs>
        <rhs>
          <symbol>e</symbol>
          <symbol>$end</symbol>
        </rhs>
      </rule>
      <rule number="1" usefulness="useful">
        <lhs>e</lhs>
        <rhs>
          <symbol>e</symbol>
          <symbol>'&lt;'</symbol>
          <symbol>e</symbol>
        </rhs>
      </rule>
      <rule number="2" usefulness="useful">
        <lhs>e</lhs>
        <rhs>
          <symbol>e</symbol>
          <symbol>'+'</symbol>
          <symbol>e</symbol>
        </rhs>
      </rule>
      <rule number="3" usefulness="useful">
        <lhs>e</lhs>
        <rhs>
          <symbol>NUM</symbol>
        </rhs>
      </rule>
      <rule number="4" usefulness="useful">
        <lhs>e</lhs>
        <rhs>
          <empty/>
        </rhs>
      </rule>
    </rules>
    <terminals>
      <terminal symbol-number="0" token-number="0" name="$end" type="" usefulness="useful"/>
      <terminal symbol-number="6" token-number="43" name="'+'" type="" usefulness="useful"/>
      <terminal symbol-number="5" token-number="60" name="'&lt;'" type="" usefulness="useful" prec="1" assoc="left"/>
      <terminal symbol-number="1" token-number="256" name="error" type="" usefulness="useful"/>
      <terminal symbol-number="3" token-number="258" name="NUM" type="" usefulness="useful"/>
      <terminal symbol-number="4" token-number="259" name="UNUSED" type="" usefulness="unused-in-grammar"/>
    </terminals>
    <nonterminals>
      <nonterminal symbol-number="7" name="$accept" type="" usefulness="useful"/>
      <nonterminal symbol-number="8" name="e" type="" usefulness="useful"/>
    </nonterminals>
  </grammar>

  <automaton>

    <state number="0">
      <itemset>
        <item rule-number="0" dot="0"/>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0">
          <lookaheads>
            <symbol>$end</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'+'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="NUM" state="1"/>
          <transition type="goto" symbol="e" state="2"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="1">
      <itemset>
        <item rule-number="3" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="3" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="2">
      <itemset>
        <item rule-number="0" dot="1"/>
        <item rule-number="1" dot="1"/>
        <item rule-number="2" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="$end" state="3"/>
          <transition type="shift" symbol="'&lt;'" state="4"/>
          <transition type="shift" symbol="'+'" state="5"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="3">
      <itemset>
        <item rule-number="0" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="accept" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="4">
      <itemset>
        <item rule-number="1" dot="0"/>
        <item rule-number="1" dot="2"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0">
          <lookaheads>
            <symbol>$end</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'+'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="NUM" state="1"/>
          <transition type="goto" symbol="e" state="6"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="5">
      <itemset>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="2" dot="2"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0">
          <lookaheads>
            <symbol>$end</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'+'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="NUM" state="1"/>
          <transition type="goto" symbol="e" state="7"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="6">
      <itemset>
        <item rule-number="1" dot="1"/>
        <item rule-number="1" dot="3">
          <lookaheads>
            <symbol>$end</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'+'</symbol>
          </lookaheads>
        </item>
        <item rule-number="2" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'+'" state="5"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="'+'" rule="1" enabled="false"/>
          <reduction symbol="$default" rule="1" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts>
        <resolution rule="1" symbol="'&lt;'" type="reduce">%left '&lt;'</resolution>
      </solved-conflicts>
    </state>

    <state number="7">
      <itemset>
        <item rule-number="1" dot="1"/>
        <item rule-number="2" dot="1"/>
        <item rule-number="2" dot="3">
          <lookaheads>
            <symbol>$end</symbol>
            <symbol>'&lt;'</symbol>
            <symbol>'+'</symbol>
          </lookaheads>
        </item>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'&lt;'" state="4"/>
          <transition type="shift" symbol="'+'" state="5"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="'&lt;'" rule="2" enabled="false"/>
          <reduction symbol="'+'" rule="2" enabled="false"/>
          <reduction symbol="$default" rule="2" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>
  </automaton>
</bison-xml-report>
