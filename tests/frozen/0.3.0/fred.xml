<?xml version="1.0" encoding="UTF-8"?>
<FREDFile xmlns="www.aviation-ia.com/aeec/SupportFiles/647a-1/">
  <FRED717>
    <Header>
      <ARINC_Version>647A-1</ARINC_Version>
      <File_Revision>Issue 3</File_Revision>
      <File_Date>2026-12-20T09:00:00</File_Date>
      <Aircraft_Make_and_Model>Larkspur LK-200 (fictional)</Aircraft_Make_and_Model>
      <Aircraft_Registration>XX-LKA, XX-LKB</Aircraft_Registration>
      <Aircraft_Alternate_ID>201, 202</Aircraft_Alternate_ID>
      <Aircraft_Serial_Number>LK200-014, LK200-015</Aircraft_Serial_Number>
      <Recorder_Make_and_Part_Number>Solid-state recorder SR-25</Recorder_Make_and_Part_Number>
      <FDAU_Make_and_Part_Number>Acquisition unit AU-128</FDAU_Make_and_Part_Number>
      <Source_Document></Source_Document>
      <Default_Sign_Convention>Other</Default_Sign_Convention>
      <File_Comments>A twin-engined regional jet that does not exist, made to show every feature of FRCS.
Created 2026-12-20.</File_Comments>
      <frcs:Regulation xmlns:frcs="urn:frcs:1" name="14cfr121" built="1991-06-01" engines="2"/>
    </Header>
    <Subframe>
      <Bits_Per_Word>12</Bits_Per_Word>
      <Words_Per_Subframe>128</Words_Per_Subframe>
      <Seconds_Per_Subframe>
        <Numerator>1</Numerator>
        <Denominator>1</Denominator>
      </Seconds_Per_Subframe>
      <Subframes_Per_Frame>4</Subframes_Per_Frame>
      <Sync_Pattern>
        <Sync_Code>001001000111</Sync_Code>
        <Sync_Code>010110111000</Sync_Code>
        <Sync_Code>101001000111</Sync_Code>
        <Sync_Code>110110111000</Sync_Code>
      </Sync_Pattern>
    </Subframe>
    <Parameter717>
      <Name>Superframe counter</Name>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>4</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>15</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>15</RealRange_End>
      </Operational_Range>
    </Parameter717>
    <Parameter717>
      <Name>Normal Acceleration</Name>
      <Mnemonic_Code>VRTG</Mnemonic_Code>
      <Additional_ID>101</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>g</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>2</Word_Num>
          <Word_Num>18</Word_Num>
          <Word_Num>34</Word_Num>
          <Word_Num>50</Word_Num>
          <Word_Num>66</Word_Num>
          <Word_Num>82</Word_Num>
          <Word_Num>98</Word_Num>
          <Word_Num>114</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Correlation_Coeff>1</Correlation_Coeff>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.00390625</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Down</Range_Text_Pair>
          <Range_Text_Pair min="0" max="INF">Up</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-3</RealRange_Start>
        <RealRange_End>6</RealRange_End>
      </Operational_Range>
      <Accuracy>Percent [-3 6]: 1</Accuracy>
      <Resolution>0.0039</Resolution>
      <Transport_Delay>
        <IntRange_Start>0</IntRange_Start>
        <IntRange_End>0</IntRange_End>
      </Transport_Delay>
      <Sensor_Type>Accelerometer</Sensor_Type>
      <Signal_Type>Low-level DC</Signal_Type>
      <Signal_Source>Triaxial accelerometer</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">5</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Lateral Acceleration</Name>
      <Mnemonic_Code>LATG</Mnemonic_Code>
      <Additional_ID>102</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>g</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>3</Word_Num>
          <Word_Num>35</Word_Num>
          <Word_Num>67</Word_Num>
          <Word_Num>99</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.001953125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Left</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Right</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-1</RealRange_Start>
        <RealRange_End>1</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Accelerometer</Sensor_Type>
      <Signal_Source>Triaxial accelerometer</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">18</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Longitudinal Acceleration</Name>
      <Mnemonic_Code>LONG</Mnemonic_Code>
      <Additional_ID>103</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>g</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>4</Word_Num>
          <Word_Num>36</Word_Num>
          <Word_Num>68</Word_Num>
          <Word_Num>100</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.001953125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Slowing</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Gaining speed</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-1</RealRange_Start>
        <RealRange_End>1</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Accelerometer</Sensor_Type>
      <Signal_Source>Triaxial accelerometer</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">11</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Pitch Angle</Name>
      <Mnemonic_Code>PITCH</Mnemonic_Code>
      <Additional_ID>104</Additional_ID>
      <Modification_Date>2026-12-20T09:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>5</Word_Num>
          <Word_Num>37</Word_Num>
          <Word_Num>69</Word_Num>
          <Word_Num>101</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.17578125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Nose down</Range_Text_Pair>
          <Range_Text_Pair min="0" max="0">Level</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Nose up</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-90</RealRange_Start>
        <RealRange_End>90</RealRange_End>
      </Operational_Range>
      <Accuracy>RMS [-90 90]: 0.5</Accuracy>
      <Resolution>0.176</Resolution>
      <Transport_Delay>
        <IntRange_Start>50</IntRange_Start>
        <IntRange_End>50</IntRange_End>
      </Transport_Delay>
      <Sensor_Type>Gyroscope</Sensor_Type>
      <Signal_Type>ARINC 429</Signal_Type>
      <Signal_Source>AHRS 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>324</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>19</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">6</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Roll Angle</Name>
      <Mnemonic_Code>ROLL</Mnemonic_Code>
      <Additional_ID>105</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>6</Word_Num>
          <Word_Num>70</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>2</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>2047</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.17578125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Left wing down</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Right wing down</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-180</RealRange_Start>
        <RealRange_End>180</RealRange_End>
      </Operational_Range>
      <Transport_Delay>
        <IntRange_Start>50</IntRange_Start>
        <IntRange_End>50</IntRange_End>
      </Transport_Delay>
      <Signal_Source>AHRS 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>325</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>19</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">7</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Magnetic Heading</Name>
      <Mnemonic_Code>HDG</Mnemonic_Code>
      <Additional_ID>106</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>7</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Predefined_Equation>Teledyne Synchro</Predefined_Equation>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>360</RealRange_End>
      </Operational_Range>
      <Signal_Type>Synchro</Signal_Type>
      <Signal_Source>Compass system 1</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">4</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Pressure Altitude</Name>
      <Mnemonic_Code>ALT</Mnemonic_Code>
      <Additional_ID>107</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Comments>The fine part is in word 8, and the coarse part with the sign in word 9.</Comments>
      <Units>ft</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>8</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>8</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>131071</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Below the standard datum</Range_Text_Pair>
          <Range_Text_Pair min="0" max="INF">Above the standard datum</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-1000</RealRange_Start>
        <RealRange_End>41000</RealRange_End>
      </Operational_Range>
      <Accuracy>RMS [MIN 10000): 20; [10000 30000): 25; [30000 MAX]: 30</Accuracy>
      <Resolution>1</Resolution>
      <Transport_Delay>
        <IntRange_Start>62</IntRange_Start>
        <IntRange_End>63</IntRange_End>
      </Transport_Delay>
      <Signal_Source>Air data computer 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>203</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>12</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">2</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Computed Airspeed</Name>
      <Mnemonic_Code>CAS</Mnemonic_Code>
      <Additional_ID>108</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kt</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>10</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
        <Acquisition_Time_Offset>
          <Numerator>1</Numerator>
          <Denominator>20</Denominator>
        </Acquisition_Time_Offset>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>400</RealRange_End>
      </Operational_Range>
      <Resolution>0.125</Resolution>
      <Signal_Source>Air data computer 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>206</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>16</OneBasedIntRange_Start>
            <OneBasedIntRange_End>27</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">3</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Ground Speed</Name>
      <Mnemonic_Code>GS</Mnemonic_Code>
      <Additional_ID>109</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kt</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>11</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.25</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>600</RealRange_End>
      </Operational_Range>
      <Signal_Source>GNSS</Signal_Source>
      <DITS_Info>
        <DITS_Label>312</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>15</OneBasedIntRange_Start>
            <OneBasedIntRange_End>26</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">34</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Vertical Speed</Name>
      <Mnemonic_Code>VS</Mnemonic_Code>
      <Additional_ID>110</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>ft/min</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>12</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">16</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Descending</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Climbing</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-8000</RealRange_Start>
        <RealRange_End>8000</RealRange_End>
      </Operational_Range>
      <Signal_Source>Air data computer 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>212</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>19</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
    </Parameter717>
    <Parameter717>
      <Name>Radio Height</Name>
      <Mnemonic_Code>RALT</Mnemonic_Code>
      <Additional_ID>111</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Comments>Finer near the ground.</Comments>
      <Units>ft</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>13</Word_Num>
          <Word_Num>77</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>2047</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.25</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Range>
        <Raw_Range>
          <IntRange_Start>2048</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="0">-7680</Coeff_Pair>
            <Coeff_Pair index="1">4</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>8000</RealRange_End>
      </Operational_Range>
      <Signal_Source>Radio altimeter</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">26</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Angle of Attack</Name>
      <Mnemonic_Code>AOA</Mnemonic_Code>
      <Additional_ID>112</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>14</Word_Num>
          <Word_Num>78</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Predefined_Equation>F1000 Synchro</Predefined_Equation>
        </Conversion_Step>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.25</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Air from above</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Air from below</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-20</RealRange_Start>
        <RealRange_End>35</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Vane</Sensor_Type>
      <Signal_Type>Synchro</Signal_Type>
      <Signal_Source>Left vane</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">32</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Total Air Temperature</Name>
      <Mnemonic_Code>TAT</Mnemonic_Code>
      <Additional_ID>113</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg C</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>15</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.25</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Below freezing</Range_Text_Pair>
          <Range_Text_Pair min="0" max="INF">Above freezing</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-80</RealRange_Start>
        <RealRange_End>80</RealRange_End>
      </Operational_Range>
      <Signal_Source>Air data computer 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>211</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>18</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">24</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Latitude</Name>
      <Mnemonic_Code>LAT</Mnemonic_Code>
      <Additional_ID>114</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>16</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Component>
        <Word_Numbers>
          <Word_Num>16</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>5</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1048575</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.000171661376953125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">South</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">North</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-90</RealRange_Start>
        <RealRange_End>90</RealRange_End>
      </Operational_Range>
      <Signal_Source>GNSS</Signal_Source>
      <DITS_Info>
        <DITS_Label>310</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>9</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">39</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Longitude</Name>
      <Mnemonic_Code>LON</Mnemonic_Code>
      <Additional_ID>115</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>17</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Component>
        <Word_Numbers>
          <Word_Num>17</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>4</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>2097151</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.000171661376953125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">West</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">East</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-180</RealRange_Start>
        <RealRange_End>180</RealRange_End>
      </Operational_Range>
      <Signal_Source>GNSS</Signal_Source>
      <DITS_Info>
        <DITS_Label>311</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>9</OneBasedIntRange_Start>
            <OneBasedIntRange_End>29</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">39</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Elevator Position</Name>
      <Mnemonic_Code>ELEV</Mnemonic_Code>
      <Additional_ID>201</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>19</Word_Num>
          <Word_Num>51</Word_Num>
          <Word_Num>83</Word_Num>
          <Word_Num>115</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Correlation_Coeff>0.9994</Correlation_Coeff>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.05</Coeff_Pair>
            <Coeff_Pair index="2">6e-06</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Trailing edge up</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Trailing edge down</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-24</RealRange_Start>
        <RealRange_End>15</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Potentiometer</Sensor_Type>
      <Signal_Type>DC voltage ratio</Signal_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">15</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Aileron Position</Name>
      <Mnemonic_Code>AIL</Mnemonic_Code>
      <Additional_ID>202</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>20</Word_Num>
          <Word_Num>84</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.05</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Roll left</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Roll right</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-20</RealRange_Start>
        <RealRange_End>20</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Potentiometer</Sensor_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">16</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Rudder Position</Name>
      <Mnemonic_Code>RUDD</Mnemonic_Code>
      <Additional_ID>203</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>21</Word_Num>
          <Word_Num>85</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Predefined_Equation>Teledyne Synchro</Predefined_Equation>
        </Conversion_Step>
        <Conversion_Step>
          <Real_Real_Table>
            <Real_Real_Pair real_index="-120">-30</Real_Real_Pair>
            <Real_Real_Pair real_index="-55">-15</Real_Real_Pair>
            <Real_Real_Pair real_index="0">0</Real_Real_Pair>
            <Real_Real_Pair real_index="55">15</Real_Real_Pair>
            <Real_Real_Pair real_index="120">30</Real_Real_Pair>
          </Real_Real_Table>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Trailing edge left</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Trailing edge right</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-30</RealRange_Start>
        <RealRange_End>30</RealRange_End>
      </Operational_Range>
      <Signal_Type>Synchro</Signal_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">17</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Flap Position</Name>
      <Mnemonic_Code>FLAP</Mnemonic_Code>
      <Additional_ID>204</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>22</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Real_Real_Table>
            <Real_Real_Pair real_index="0">0</Real_Real_Pair>
            <Real_Real_Pair real_index="310">5</Real_Real_Pair>
            <Real_Real_Pair real_index="590">15</Real_Real_Pair>
            <Real_Real_Pair real_index="820">25</Real_Real_Pair>
            <Real_Real_Pair real_index="1023">35</Real_Real_Pair>
          </Real_Real_Table>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>35</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Potentiometer</Sensor_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">20</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Stabiliser Trim</Name>
      <Mnemonic_Code>STAB</Mnemonic_Code>
      <Additional_ID>205</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>23</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.03125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Nose up</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Nose down</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-12</RealRange_Start>
        <RealRange_End>4</RealRange_End>
      </Operational_Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">19</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Brake Pressure</Name>
      <Mnemonic_Code>BRK</Mnemonic_Code>
      <Additional_ID>206</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>24</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>5</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>255</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Conversion_Description>Multiply by the gain on the transducer's calibration card
to get psi.</Conversion_Description>
        </Conversion_Step>
      </Range>
      <Sensor_Type>Strain gauge</Sensor_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">68</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>N1 Left</Name>
      <Mnemonic_Code>N1L</Mnemonic_Code>
      <Additional_ID>301</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>%</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>25</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.03125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>110</RealRange_End>
      </Operational_Range>
      <Signal_Source>Left FADEC</Signal_Source>
      <DITS_Info>
        <DITS_Label>346</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>16</OneBasedIntRange_Start>
            <OneBasedIntRange_End>27</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">9</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>N1 Right</Name>
      <Mnemonic_Code>N1R</Mnemonic_Code>
      <Additional_ID>302</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>%</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>26</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.03125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>110</RealRange_End>
      </Operational_Range>
      <Signal_Source>Right FADEC</Signal_Source>
      <DITS_Info>
        <DITS_Label>346</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>16</OneBasedIntRange_Start>
            <OneBasedIntRange_End>27</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>Binary</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">9</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>EGT Left</Name>
      <Mnemonic_Code>EGTL</Mnemonic_Code>
      <Additional_ID>303</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg C</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>27</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>1000</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Thermocouple</Sensor_Type>
      <Signal_Source>Left FADEC</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">43</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>EGT Right</Name>
      <Mnemonic_Code>EGTR</Mnemonic_Code>
      <Additional_ID>304</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg C</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>27</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>1000</RealRange_End>
      </Operational_Range>
      <Sensor_Type>Thermocouple</Sensor_Type>
      <Signal_Source>Right FADEC</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">43</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Fuel Flow Left</Name>
      <Mnemonic_Code>FFL</Mnemonic_Code>
      <Additional_ID>305</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kg/h</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>28</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>3000</RealRange_End>
      </Operational_Range>
      <Signal_Source>Left FADEC</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">43</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Fuel Flow Right</Name>
      <Mnemonic_Code>FFR</Mnemonic_Code>
      <Additional_ID>306</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kg/h</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>28</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>3000</RealRange_End>
      </Operational_Range>
      <Signal_Source>Right FADEC</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">43</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Weight on Wheels</Name>
      <Mnemonic_Code>WOW</Mnemonic_Code>
      <Additional_ID>401</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>5</Word_Num>
          <Word_Num>37</Word_Num>
          <Word_Num>69</Word_Num>
          <Word_Num>101</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>1</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">AIR</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">GROUND</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Sensor_Type>Proximity switch</Sensor_Type>
      <Signal_Type>Shunt discrete</Signal_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">31</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Gear Down</Name>
      <Mnemonic_Code>GEAR</Mnemonic_Code>
      <Additional_ID>402</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>1</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">UP</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">DOWN</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Signal_Type>Shunt discrete</Signal_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">36</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Autopilot</Name>
      <Mnemonic_Code>AP</Mnemonic_Code>
      <Additional_ID>403</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>2</OneBasedIntRange_Start>
          <OneBasedIntRange_End>2</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">OFF</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">ENGAGED</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">10</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Master Warning</Name>
      <Mnemonic_Code>MWARN</Mnemonic_Code>
      <Additional_ID>404</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Comments>The line is high when all is well.</Comments>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>3</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="0">1</Coeff_Pair>
            <Coeff_Pair index="1">-1</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">NORMAL</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">WARNING</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Signal_Type>Series discrete</Signal_Type>
      <frcs:Item xmlns:frcs="urn:frcs:1">30</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Radio Keying</Name>
      <Mnemonic_Code>PTT</Mnemonic_Code>
      <Additional_ID>405</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>4</OneBasedIntRange_Start>
          <OneBasedIntRange_End>4</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">NOT KEYED</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">KEYED</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">8</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Flight Phase</Name>
      <Mnemonic_Code>PHASE</Mnemonic_Code>
      <Additional_ID>406</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>9</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>5</OneBasedIntRange_Start>
          <OneBasedIntRange_End>7</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>7</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">PARKED</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">TAXI</Range_Text_Pair>
          <Range_Text_Pair min="2" max="2">TAKE-OFF</Range_Text_Pair>
          <Range_Text_Pair min="3" max="3">CLIMB</Range_Text_Pair>
          <Range_Text_Pair min="4" max="4">CRUISE</Range_Text_Pair>
          <Range_Text_Pair min="5" max="5">APPROACH</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>5</RealRange_End>
      </Operational_Range>
      <Signal_Source>Warning computer</Signal_Source>
    </Parameter717>
    <Parameter717>
      <Name>Vertical Mode</Name>
      <Mnemonic_Code>VMODE</Mnemonic_Code>
      <Additional_ID>407</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>12</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>2</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>3</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">NONE</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">PITCH</Range_Text_Pair>
          <Range_Text_Pair min="2" max="2">SPEED</Range_Text_Pair>
          <Range_Text_Pair min="3" max="3">ALT HOLD</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">25</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Navigation Frequency</Name>
      <Mnemonic_Code>NAV</Mnemonic_Code>
      <Additional_ID>501</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>MHz</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>29</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Component>
        <Word_Numbers>
          <Word_Num>30</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>1</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>8191</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>1444</BCD_Format>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="0">100</Coeff_Pair>
            <Coeff_Pair index="1">0.01</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>108</RealRange_Start>
        <RealRange_End>117.95</RealRange_End>
      </Operational_Range>
      <Resolution>0.05</Resolution>
      <Signal_Source>Navigation radio 1</Signal_Source>
      <DITS_Info>
        <DITS_Label>034</DITS_Label>
        <DITS_Bits>
          <DITS_Bit_Range>
            <OneBasedIntRange_Start>15</OneBasedIntRange_Start>
            <OneBasedIntRange_End>27</OneBasedIntRange_End>
          </DITS_Bit_Range>
        </DITS_Bits>
        <DITS_Coding>BCD</DITS_Coding>
      </DITS_Info>
      <frcs:Item xmlns:frcs="urn:frcs:1">46</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Baro Setting</Name>
      <Mnemonic_Code>BARO</Mnemonic_Code>
      <Additional_ID>502</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>hPa</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>29</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>444</BCD_Format>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="0">800</Coeff_Pair>
            <Coeff_Pair index="1">1</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>900</RealRange_Start>
        <RealRange_End>1100</RealRange_End>
      </Operational_Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">47</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>UTC Hours</Name>
      <Mnemonic_Code>HOUR</Mnemonic_Code>
      <Additional_ID>503</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>h</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>29</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>6</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>63</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>24</BCD_Format>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>23</RealRange_End>
      </Operational_Range>
      <Signal_Source>Clock</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">1</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>UTC Minutes</Name>
      <Mnemonic_Code>MIN</Mnemonic_Code>
      <Additional_ID>504</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>min</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>29</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>7</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>63</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>59</RealRange_End>
      </Operational_Range>
      <Signal_Source>Clock</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">1</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>UTC Seconds</Name>
      <Mnemonic_Code>SEC</Mnemonic_Code>
      <Additional_ID>505</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>s</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>29</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>6</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>63</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>59</RealRange_End>
      </Operational_Range>
      <Signal_Source>Clock</Signal_Source>
      <frcs:Item xmlns:frcs="urn:frcs:1">1</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Day</Name>
      <Additional_ID>601</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>6</OneBasedIntRange_End>
        </Bits>
        <Superframe_Parameter>Superframe counter</Superframe_Parameter>
        <Superframe_Cycles>
          <Cycle_Num>0</Cycle_Num>
        </Superframe_Cycles>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>63</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>24</BCD_Format>
      </Range>
      <Operational_Range>
        <RealRange_Start>1</RealRange_Start>
        <RealRange_End>31</RealRange_End>
      </Operational_Range>
    </Parameter717>
    <Parameter717>
      <Name>Month</Name>
      <Additional_ID>602</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>8</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
        <Superframe_Parameter>Superframe counter</Superframe_Parameter>
        <Superframe_Cycles>
          <Cycle_Num>0</Cycle_Num>
        </Superframe_Cycles>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>31</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>14</BCD_Format>
      </Range>
      <Operational_Range>
        <RealRange_Start>1</RealRange_Start>
        <RealRange_End>12</RealRange_End>
      </Operational_Range>
    </Parameter717>
    <Parameter717>
      <Name>Flight Number</Name>
      <Additional_ID>603</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>2</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
        <Superframe_Parameter>Superframe counter</Superframe_Parameter>
        <Superframe_Cycles>
          <Cycle_Num>1</Cycle_Num>
        </Superframe_Cycles>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>BCD</Data_Type>
        <BCD_Format>444</BCD_Format>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>999</RealRange_End>
      </Operational_Range>
    </Parameter717>
    <Parameter717>
      <Name>Gross Weight</Name>
      <Mnemonic_Code>GW</Mnemonic_Code>
      <Additional_ID>604</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>3</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
        <Superframe_Parameter>Superframe counter</Superframe_Parameter>
        <Superframe_Cycles>
          <Cycle_Num>2</Cycle_Num>
          <Cycle_Num>10</Cycle_Num>
        </Superframe_Cycles>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">10</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>12000</RealRange_Start>
        <RealRange_End>24000</RealRange_End>
      </Operational_Range>
      <Signal_Source>Flight management system</Signal_Source>
    </Parameter717>
    <Parameter717>
      <Name>Fuel Quantity</Name>
      <Mnemonic_Code>FUEL</Mnemonic_Code>
      <Additional_ID>605</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>kg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>128</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
        <Superframe_Parameter>Superframe counter</Superframe_Parameter>
        <Superframe_Cycles>
          <Cycle_Num>0</Cycle_Num>
          <Cycle_Num>4</Cycle_Num>
          <Cycle_Num>8</Cycle_Num>
          <Cycle_Num>12</Cycle_Num>
        </Superframe_Cycles>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>4095</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">2</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
      </Range>
      <Operational_Range>
        <RealRange_Start>0</RealRange_Start>
        <RealRange_End>5200</RealRange_End>
      </Operational_Range>
    </Parameter717>
    <Parameter717>
      <Name>Control Column</Name>
      <Mnemonic_Code>COL</Mnemonic_Code>
      <Additional_ID>145</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>54</Word_Num>
          <Word_Num>118</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.03125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Aft</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Forward</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-12</RealRange_Start>
        <RealRange_End>12</RealRange_End>
      </Operational_Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">12</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Control Wheel</Name>
      <Mnemonic_Code>WHEEL</Mnemonic_Code>
      <Additional_ID>146</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>55</Word_Num>
          <Word_Num>119</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.1875</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Left</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Right</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-80</RealRange_Start>
        <RealRange_End>80</RealRange_End>
      </Operational_Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">13</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Rudder Pedal</Name>
      <Mnemonic_Code>PEDAL</Mnemonic_Code>
      <Additional_ID>147</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Units>deg</Units>
      <Component>
        <Word_Numbers>
          <Word_Num>56</Word_Num>
          <Word_Num>120</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>12</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>1023</IntRange_End>
        </Raw_Range>
        <Data_Type>Signed Binary</Data_Type>
        <Conversion_Step>
          <Poly_Coeff>
            <Coeff_Pair index="1">0.03125</Coeff_Pair>
          </Poly_Coeff>
        </Conversion_Step>
        <Text_Conversion>
          <Range_Text_Pair min="-INF" max="-1e-07">Left</Range_Text_Pair>
          <Range_Text_Pair min="1e-07" max="INF">Right</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <Operational_Range>
        <RealRange_Start>-15</RealRange_Start>
        <RealRange_End>15</RealRange_End>
      </Operational_Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">14</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Slats</Name>
      <Mnemonic_Code>SLAT</Mnemonic_Code>
      <Additional_ID>148</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>57</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>1</OneBasedIntRange_Start>
          <OneBasedIntRange_End>2</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>3</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">RETRACTED</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">IN TRANSIT</Range_Text_Pair>
          <Range_Text_Pair min="2" max="2">EXTENDED</Range_Text_Pair>
          <Range_Text_Pair min="3" max="3">FAULT</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">21</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Reverser Left</Name>
      <Mnemonic_Code>REVL</Mnemonic_Code>
      <Additional_ID>149</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>57</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>3</OneBasedIntRange_Start>
          <OneBasedIntRange_End>4</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>3</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">STOWED</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">IN TRANSIT</Range_Text_Pair>
          <Range_Text_Pair min="2" max="2">DEPLOYED</Range_Text_Pair>
          <Range_Text_Pair min="3" max="3">FAULT</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">22</frcs:Item>
    </Parameter717>
    <Parameter717>
      <Name>Reverser Right</Name>
      <Mnemonic_Code>REVR</Mnemonic_Code>
      <Additional_ID>150</Additional_ID>
      <Modification_Date>1970-01-01T00:00:00</Modification_Date>
      <Component>
        <Word_Numbers>
          <Word_Num>57</Word_Num>
        </Word_Numbers>
        <Subframe_Numbers>
          <Subframe_Num>1</Subframe_Num>
          <Subframe_Num>2</Subframe_Num>
          <Subframe_Num>3</Subframe_Num>
          <Subframe_Num>4</Subframe_Num>
        </Subframe_Numbers>
        <Bits>
          <OneBasedIntRange_Start>5</OneBasedIntRange_Start>
          <OneBasedIntRange_End>6</OneBasedIntRange_End>
        </Bits>
      </Component>
      <Range>
        <Raw_Range>
          <IntRange_Start>0</IntRange_Start>
          <IntRange_End>3</IntRange_End>
        </Raw_Range>
        <Data_Type>Unsigned Binary</Data_Type>
        <Text_Conversion>
          <Range_Text_Pair min="0" max="0">STOWED</Range_Text_Pair>
          <Range_Text_Pair min="1" max="1">IN TRANSIT</Range_Text_Pair>
          <Range_Text_Pair min="2" max="2">DEPLOYED</Range_Text_Pair>
          <Range_Text_Pair min="3" max="3">FAULT</Range_Text_Pair>
        </Text_Conversion>
      </Range>
      <frcs:Item xmlns:frcs="urn:frcs:1">22</frcs:Item>
    </Parameter717>
  </FRED717>
</FREDFile>
