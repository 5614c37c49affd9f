/*
 * Unicode's names for properties and their values. A comma ends each entry, whose first word is
 * the one that libunistring knows; any others are its aliases.
 */
#ifndef OPS_PATTERN_PROPERTY_NAMES_H
#define OPS_PATTERN_PROPERTY_NAMES_H

static const char category_names[] =
    "C Other,Cc Control cntrl,Cf Format,Cn Unassigned,Co Private_Use,Cs Surrogate,L Letter,"
    "LC Cased_Letter,Ll Lowercase_Letter,Lm Modifier_Letter,Lo Other_Letter,Lt Titlecase_Letter,"
    "Lu Uppercase_Letter,M Mark Combining_Mark,Mc Spacing_Mark,Me Enclosing_Mark,"
    "Mn Nonspacing_Mark,N Number,Nd Decimal_Number digit,Nl Letter_Number,No Other_Number,"
    "P Punctuation punct,Pc Connector_Punctuation,Pd Dash_Punctuation,Pe Close_Punctuation,"
    "Pf Final_Punctuation,Pi Initial_Punctuation,Po Other_Punctuation,Ps Open_Punctuation,"
    "S Symbol,Sc Currency_Symbol,Sk Modifier_Symbol,Sm Math_Symbol,So Other_Symbol,Z Separator,"
    "Zl Line_Separator,Zp Paragraph_Separator,Zs Space_Separator,";

static const char binary_names[] =
    "ASCII_Hex_Digit AHex,Alphabetic Alpha,Bidi_Control Bidi_C,Case_Ignorable CI,Cased,"
    "Changes_When_Casefolded CWCF,Changes_When_Casemapped CWCM,Changes_When_Lowercased CWL,"
    "Changes_When_Titlecased CWT,Changes_When_Uppercased CWU,Dash,"
    "Default_Ignorable_Code_Point DI,Deprecated Dep,Diacritic Dia,Extender Ext,"
    "Grapheme_Base Gr_Base,Grapheme_Extend Gr_Ext,Hex_Digit Hex,IDS_Binary_Operator IDSB,"
    "IDS_Trinary_Operator IDST,ID_Continue IDC,ID_Start IDS,Ideographic Ideo,Join_Control Join_C,"
    "Logical_Order_Exception LOE,Lowercase Lower,Math,Pattern_Syntax Pat_Syn,"
    "Pattern_White_Space Pat_WS,Quotation_Mark QMark,Radical,Sentence_Terminal STerm,"
    "Soft_Dotted SD,Terminal_Punctuation Term,Unified_Ideograph UIdeo,Uppercase Upper,"
    "Variation_Selector VS,White_Space WSpace space,XID_Continue XIDC,XID_Start XIDS,";

/* Only the scripts that have an alias are here. */
static const char script_names[] =
    "Adlam Adlm,Caucasian_Albanian Aghb,Arabic Arab,Imperial_Aramaic Armi,Armenian Armn,"
    "Avestan Avst,Balinese Bali,Bamum Bamu,Bassa_Vah Bass,Batak Batk,Bengali Beng,Bhaiksuki Bhks,"
    "Bopomofo Bopo,Brahmi Brah,Braille Brai,Buginese Bugi,Buhid Buhd,Chakma Cakm,"
    "Canadian_Aboriginal Cans,Carian Cari,Cherokee Cher,Chorasmian Chrs,Coptic Copt,"
    "Cypro_Minoan Cpmn,Cypriot Cprt,Cyrillic Cyrl,Devanagari Deva,Dives_Akuru Diak,Dogra Dogr,"
    "Deseret Dsrt,Duployan Dupl,Egyptian_Hieroglyphs Egyp,Elbasan Elba,Elymaic Elym,"
    "Ethiopic Ethi,Georgian Geor,Glagolitic Glag,Gunjala_Gondi Gong,Masaram_Gondi Gonm,"
    "Gothic Goth,Grantha Gran,Greek Grek,Gujarati Gujr,Gurmukhi Guru,Hangul Hang,Han Hani,"
    "Hanunoo Hano,Hatran Hatr,Hebrew Hebr,Hiragana Hira,Anatolian_Hieroglyphs Hluw,"
    "Pahawh_Hmong Hmng,Nyiakeng_Puachue_Hmong Hmnp,Old_Hungarian Hung,Old_Italic Ital,"
    "Javanese Java,Kayah_Li Kali,Katakana Kana,Kharoshthi Khar,Khmer Khmr,Khojki Khoj,"
    "Khitan_Small_Script Kits,Kannada Knda,Kaithi Kthi,Tai_Tham Lana,Lao Laoo,Latin Latn,"
    "Lepcha Lepc,Limbu Limb,Linear_A Lina,Linear_B Linb,Lycian Lyci,Lydian Lydi,Mahajani Mahj,"
    "Makasar Maka,Mandaic Mand,Manichaean Mani,Marchen Marc,Medefaidrin Medf,Mende_Kikakui Mend,"
    "Meroitic_Cursive Merc,Meroitic_Hieroglyphs Mero,Malayalam Mlym,Mongolian Mong,Mro Mroo,"
    "Meetei_Mayek Mtei,Multani Mult,Myanmar Mymr,Nag_Mundari Nagm,Nandinagari Nand,"
    "Old_North_Arabian Narb,Nabataean Nbat,Nko Nkoo,Nushu Nshu,Ogham Ogam,Ol_Chiki Olck,"
    "Old_Turkic Orkh,Oriya Orya,Osage Osge,Osmanya Osma,Old_Uyghur Ougr,Palmyrene Palm,"
    "Pau_Cin_Hau Pauc,Old_Permic Perm,Phags_Pa Phag,Inscriptional_Pahlavi Phli,"
    "Psalter_Pahlavi Phlp,Phoenician Phnx,Miao Plrd,Inscriptional_Parthian Prti,Coptic Qaac,"
    "Inherited Qaai,Rejang Rjng,Hanifi_Rohingya Rohg,Runic Runr,Samaritan Samr,"
    "Old_South_Arabian Sarb,Saurashtra Saur,SignWriting Sgnw,Shavian Shaw,Sharada Shrd,"
    "Siddham Sidd,Khudawadi Sind,Sinhala Sinh,Sogdian Sogd,Old_Sogdian Sogo,Sora_Sompeng Sora,"
    "Soyombo Soyo,Sundanese Sund,Syloti_Nagri Sylo,Syriac Syrc,Tagbanwa Tagb,Takri Takr,"
    "Tai_Le Tale,New_Tai_Lue Talu,Tamil Taml,Tangut Tang,Tai_Viet Tavt,Telugu Telu,Tifinagh Tfng,"
    "Tagalog Tglg,Thaana Thaa,Tibetan Tibt,Tirhuta Tirh,Tangsa Tnsa,Ugaritic Ugar,Vai Vaii,"
    "Vithkuqi Vith,Warang_Citi Wara,Wancho Wcho,Old_Persian Xpeo,Cuneiform Xsux,Yezidi Yezi,"
    "Yi Yiii,Zanabazar_Square Zanb,Inherited Zinh,Common Zyyy,";

#endif
