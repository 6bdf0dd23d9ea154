// GENERATED FILE: do not edit. `python scripts/epsg-names.py` writes it from the EPSG dataset v12.029, as pyproj
// distributes it. NOTICE has its terms of use.

/** code|name, after its geographic system's if it starts with a slash|axes|area of use */
export const NAMES: string = `
2000|/ British West Indies Grid|0|-64,18,-62,19
2001|/ British West Indies Grid|0|-62,16,-61,18
2002|/ British West Indies Grid|0|-62,15,-61,16
2003|/ British West Indies Grid|0|-62,11,-61,13
2004|/ British West Indies Grid|0|-63,16,-62,17
2005|/ British West Indies Grid|0|-63,17,-62,18
2006|/ British West Indies Grid|0|-62,13,-60,15
2007|St. Vincent 45 / British West Indies Grid|0|-62,12,-61,14
2008|/ SCoPQ zone 2|1|-57,46,-54,54
2009|/ SCoPQ zone 3|1|-60,50,-57,53
2010|/ SCoPQ zone 4|1|-63,47,-60,53
2011|/ SCoPQ zone 5|1|-66,47,-63,61
2012|/ SCoPQ zone 6|1|-69,47,-66,59
2013|/ SCoPQ zone 7|1|-72,45,-69,62
2014|/ SCoPQ zone 8|1|-75,44,-72,63
2015|/ SCoPQ zone 9|1|-78,45,-75,63
2016|/ SCoPQ zone 10|1|-80,46,-78,63
2017|/ MTM zone 8|1|-75,44,-74,46
2018|/ MTM zone 9|1|-78,43,-75,47
2019|/ MTM zone 10|1|-81,42,-77,48
2020|/ MTM zone 11|0|-84,41,-81,46
2021|/ MTM zone 12|0|-83,46,-79,56
2022|/ MTM zone 13|0|-86,46,-82,56
2023|/ MTM zone 14|0|-89,47,-85,57
2024|/ MTM zone 15|0|-92,47,-88,57
2025|/ MTM zone 16|0|-95,48,-91,56
2026|/ MTM zone 17|0|-96,48,-94,54
2027|/ UTM zone 15N|0|-96,48,-90,57
2028|/ UTM zone 16N|0|-90,46,-84,57
2029|/ UTM zone 17N|0|-84,41,-78,56
2030|/ UTM zone 18N|0|-78,43,-74,47
2031|/ UTM zone 17N|0|-80,46,-78,63
2032|/ UTM zone 18N|0|-78,44,-72,63
2033|/ UTM zone 19N|0|-72,45,-66,62
2034|/ UTM zone 20N|0|-66,47,-60,61
2035|/ UTM zone 21N|0|-60,50,-57,53
2036|/ New Brunswick Stereo|2|-70,44,-63,49
2037|/ UTM zone 19N|0|-72,44,-66,62
2038|/ UTM zone 20N|0|-66,43,-60,60
2039|/ Israeli TM Grid|0|34,29,36,34
2040|/ UTM zone 30N|0|-6,4,-2,11
2041|/ UTM zone 30N|0|-6,4,-2,11
2042|/ UTM zone 29N|0|-9,4,-6,11
2043|/ UTM zone 29N|0|-9,4,-6,11
2044|/ Gauss-Kruger zone 18|3|102,8,108,24
2045|/ Gauss-Kruger zone 19|3|108,10,110,22
2046|/ Lo15|4|14,-24,15,-22
2047|/ Lo17|4|16,-34,18,-28
2048|/ Lo19|4|17,-35,20,-28
2049|/ Lo21|4|19,-35,23,-24
2050|/ Lo23|4|22,-35,25,-25
2051|/ Lo25|4|24,-35,27,-24
2052|/ Lo27|4|26,-34,28,-22
2053|/ Lo29|4|27,-34,31,-22
2054|/ Lo31|4|29,-32,33,-22
2055|/ Lo33|4|31,-29,33,-26
2056|/ LV95|0|5,45,11,48
2057|/ Nakhl e Taqi|0|52,27,53,28
2058|/ UTM zone 38N|0|44,30,48,40
2059|/ UTM zone 39N|0|48,25,54,40
2060|/ UTM zone 40N|0|54,25,60,39
2061|/ UTM zone 41N|0|60,25,64,38
2062|/ Spain LCC|1|-10,35,4,44
2063|Dabola 1981 / UTM zone 28N|0|-16,9,-12,13
2064|Dabola 1981 / UTM zone 29N|0|-12,7,-7,13
2065|/ Krovak|5|12,47,23,52
2066|/ Tobago Grid|6|-61,11,-60,12
2067|/ UTM zone 20N|0|-62,9,-60,11
2068|/ Libya zone 5|1|9,25,11,31
2069|/ Libya zone 6|1|10,23,12,34
2070|/ Libya zone 7|1|12,22,14,34
2071|/ Libya zone 8|1|14,22,16,33
2072|/ Libya zone 9|1|16,22,19,32
2073|/ Libya zone 10|1|18,21,20,33
2074|/ Libya zone 11|1|20,20,22,33
2075|/ Libya zone 12|1|22,19,24,33
2076|/ Libya zone 13|1|24,19,26,33
2077|/ UTM zone 32N|0|9,23,12,34
2078|/ UTM zone 33N|0|12,22,19,34
2079|/ UTM zone 34N|0|17,19,24,33
2080|/ UTM zone 35N|0|24,19,26,33
2081|/ Argentina 2|3|-71,-44,-67,-31
2082|/ Argentina 2|3|-71,-51,-67,-42
2083|/ Argentina 2|3|-69,-55,-67,-52
2084|/ UTM zone 19S|0|-69,-55,-66,-51
2085|/ Cuba Norte|7|-86,21,-76,24
2086|/ Cuba Sur|7|-79,19,-74,22
2087|/ TM 12 NE|0|9,22,15,34
2088|/ TM 11 NE|0|7,33,14,39
2089|/ UTM zone 38N|0|42,11,49,18
2090|/ UTM zone 39N|0|48,9,55,19
2091|/ Gauss Kruger zone 8|3|43,12,49,18
2092|/ Gauss Kruger zone 9|3|48,13,54,19
2093|/ GK 106 NE|3|105,9,108,12
2094|/ TM 106 NE|0|106,7,110,12
2095|/ UTM zone 28N|0|-17,10,-13,13
2096|/ East Belt|3|128,34,130,39
2097|/ Central Belt|3|126,33,128,39
2098|/ West Belt|3|124,33,126,39
2099|/ Qatar Grid|0|50,24,52,27
2100|/ Greek Grid|0|19,34,29,42
2101|/ Maracaibo Grid M1|1|-73,10,-71,11
2102|/ Maracaibo Grid|1|-73,10,-71,11
2103|/ Maracaibo Grid M3|1|-73,10,-71,11
2104|/ Maracaibo La Rosa Grid|1|-72,10,-71,11
2105|/ Mount Eden 2000|2|171,-40,177,-34
2106|/ Bay of Plenty 2000|2|175,-40,178,-37
2107|/ Poverty Bay 2000|2|176,-40,179,-37
2108|/ Hawkes Bay 2000|2|175,-41,179,-38
2109|/ Taranaki 2000|2|173,-40,176,-38
2110|/ Tuhirangi 2000|2|174,-40,177,-38
2111|/ Wanganui 2000|2|174,-41,177,-39
2112|/ Wairarapa 2000|2|175,-42,177,-40
2113|/ Wellington 2000|2|174,-42,176,-40
2114|/ Collingwood 2000|2|172,-42,174,-40
2115|/ Nelson 2000|2|172,-43,175,-40
2116|/ Karamea 2000|2|171,-42,173,-40
2117|/ Buller 2000|2|171,-43,173,-41
2118|/ Grey 2000|2|171,-43,173,-41
2119|/ Amuri 2000|2|171,-43,174,-42
2120|/ Marlborough 2000|2|172,-43,175,-40
2121|/ Hokitika 2000|2|170,-44,172,-42
2122|/ Okarito 2000|2|169,-44,171,-43
2123|/ Jacksons Bay 2000|2|168,-45,171,-43
2124|/ Mount Pleasant 2000|2|171,-44,174,-42
2125|/ Gawler 2000|2|170,-45,173,-43
2126|/ Timaru 2000|2|169,-45,172,-43
2127|/ Lindis Peak 2000|2|168,-46,171,-43
2128|/ Mount Nicholas 2000|2|167,-46,170,-44
2129|/ Mount York 2000|2|166,-47,169,-44
2130|/ Observation Point 2000|2|169,-46,172,-44
2131|/ North Taieri 2000|2|168,-47,171,-45
2132|/ Bluff 2000|2|167,-48,169,-45
2133|/ UTM zone 58S|0|162,-56,168,-39
2134|/ UTM zone 59S|0|168,-56,174,-30
2135|/ UTM zone 60S|0|174,-55,180,-26
2136|/ Ghana National Grid|8|-4,4,2,12
2137|/ TM 1 NW|0|-4,1,3,7
2138|/ Quebec Lambert|1|-80,44,-57,63
2139|/ SCoPQ zone 2|1|-57,46,-54,54
2140|/ MTM zone 3|9|-60,50,-57,52
2141|/ MTM zone 4|9|-63,47,-60,53
2142|/ MTM zone 5|9|-66,47,-63,61
2143|/ MTM zone 6|9|-69,47,-66,59
2144|/ MTM zone 7|9|-72,45,-69,62
2145|/ MTM zone 8|9|-75,44,-72,63
2146|/ MTM zone 9|9|-78,45,-75,63
2147|/ MTM zone 10|9|-80,46,-78,63
2148|/ UTM zone 21N|0|-60,50,-57,53
2149|/ UTM zone 18N|0|-78,44,-72,63
2150|/ UTM zone 17N|0|-80,46,-78,63
2151|/ UTM zone 13N|0|-108,49,-102,60
2152|/ UTM zone 12N|0|-114,49,-108,60
2153|/ UTM zone 11N|0|-120,49,-114,60
2154|/ Lambert-93|1|-10,41,11,52
2155|/ American Samoa Lambert|10|-174,-18,-165,-10
2156|/ UTM zone 59S|0|-174,-18,-165,-10
2157|/ Irish Transverse Mercator|0|-11,51,-5,56
2158|/ UTM zone 29N|0|-11,51,-5,56
2159|/ New Colony Grid|8|-14,8,-13,9
2160|/ New War Office Grid|8|-14,8,-13,9
2161|/ UTM zone 28N|0|-14,7,-12,10
2162|/ UTM zone 29N|0|-12,6,-10,10
2163|US National Atlas Equal Area|1|167,15,-65,75
2164|/ TM 5 NW|0|-8,1,-3,6
2165|/ TM 5 NW|0|-8,1,-3,6
2166|/ Gauss Kruger zone 3|3|9,50,11,52
2167|/ Gauss Kruger zone 4|3|10,48,14,55
2168|/ Gauss Kruger zone 5|3|9,50,11,52
2169|/ Luxembourg TM|3|5,49,7,51
2170|/ Slovenia Grid|3|13,45,17,47
2171|/ Poland zone I|3|18,49,25,53
2172|/ Poland zone II|3|19,51,24,55
2173|/ Poland zone III|3|14,52,20,55
2174|/ Poland zone IV|3|14,49,20,54
2175|/ Poland zone V|3|18,49,20,52
2176|/ CS2000/15|11|14,50,17,56
2177|/ CS2000/18|11|16,49,20,56
2178|/ CS2000/21|11|19,49,23,55
2179|/ CS2000/24|11|22,49,25,55
2180|/ CS92|11|14,49,25,56
2188|/ UTM zone 25N|0|-32,39,-31,40
2189|/ UTM zone 26N|0|-29,38,-26,40
2190|/ UTM zone 26N|0|-26,36,-24,38
2191|/ UTM zone 28N|0|-18,32,-16,34
2192|/ France EuroLambert|1|-5,42,9,52
2193|/ New Zealand Transverse Mercator 2000|2|166,-48,179,-34
2194|/ American Samoa Lambert|10|-174,-18,-165,-10
2195|/ UTM zone 2S|0|-171,-15,-168,-14
2196|/ Kp2000 Jutland|0|8,54,12,58
2197|/ Kp2000 Zealand|0|10,54,13,57
2198|/ Kp2000 Bornholm|0|14,54,16,56
2199|/ Gauss Kruger zone 4|3|18,39,22,43
2200|/ New Brunswick Stereographic (ATS77)|2|-70,44,-63,49
2201|/ UTM zone 18N|0|-74,7,-71,12
2202|/ UTM zone 19N|0|-72,0,-66,16
2203|/ UTM zone 20N|0|-66,0,-58,17
2204|/ Tennessee|10|-91,34,-81,37
2205|/ Kentucky North|1|-86,37,-82,40
2206|/ 3-degree Gauss-Kruger zone 9|3|25,36,29,43
2207|/ 3-degree Gauss-Kruger zone 10|3|28,36,32,42
2208|/ 3-degree Gauss-Kruger zone 11|3|31,35,35,43
2209|/ 3-degree Gauss-Kruger zone 12|3|34,35,38,43
2210|/ 3-degree Gauss-Kruger zone 13|3|37,36,41,42
2211|/ 3-degree Gauss-Kruger zone 14|3|40,37,44,42
2212|/ 3-degree Gauss-Kruger zone 15|3|43,36,45,42
2213|/ TM 30 NE|0|28,43,32,46
2214|/ AOF west|0|8,2,11,5
2215|/ UTM zone 32N|0|8,2,11,5
2216|/ UTM zone 22N|0|-54,60,-48,74
2217|/ UTM zone 23N|0|-48,59,-42,63
2219|/ UTM zone 19N|0|-69,43,-66,49
2220|/ UTM zone 20N|0|-66,43,-59,48
2222|/ Arizona East (ft)|12|-112,31,-109,38
2223|/ Arizona Central (ft)|12|-114,31,-110,38
2224|/ Arizona West (ft)|12|-115,32,-112,37
2225|/ California zone 1 (ftUS)|10|-125,39,-119,43
2226|/ California zone 2 (ftUS)|10|-125,38,-119,41
2227|/ California zone 3 (ftUS)|10|-124,36,-117,39
2228|/ California zone 4 (ftUS)|10|-123,35,-115,38
2229|/ California zone 5 (ftUS)|10|-122,32,-114,36
2230|/ California zone 6 (ftUS)|10|-119,32,-114,35
2231|/ Colorado North (ftUS)|10|-110,39,-102,42
2232|/ Colorado Central (ftUS)|10|-110,38,-102,41
2233|/ Colorado South (ftUS)|10|-110,36,-102,39
2234|/ Connecticut (ftUS)|10|-74,40,-71,43
2235|/ Delaware (ftUS)|10|-76,38,-74,40
2236|/ Florida East (ftUS)|10|-83,24,-79,31
2237|/ Florida West (ftUS)|10|-84,26,-81,30
2238|/ Florida North (ftUS)|10|-88,29,-82,32
2239|/ Georgia East (ftUS)|10|-84,30,-80,35
2240|/ Georgia West (ftUS)|10|-86,30,-82,36
2241|/ Idaho East (ftUS)|10|-114,41,-111,45
2242|/ Idaho Central (ftUS)|10|-116,41,-112,46
2243|/ Idaho West (ftUS)|10|-118,41,-114,50
2244|/ Indiana East (ftUS)|10|-87,37,-84,42
2245|/ Indiana West (ftUS)|10|-89,37,-86,42
2246|/ Kentucky North (ftUS)|10|-86,37,-82,40
2247|/ Kentucky South (ftUS)|10|-90,36,-81,39
2248|/ Maryland (ftUS)|10|-80,37,-74,40
2249|/ Massachusetts Mainland (ftUS)|10|-74,41,-69,43
2250|/ Massachusetts Island (ftUS)|10|-71,41,-69,42
2251|/ Michigan North (ft)|12|-91,45,-83,49
2252|/ Michigan Central (ft)|12|-88,43,-82,46
2253|/ Michigan South (ft)|12|-88,41,-82,45
2254|/ Mississippi East (ftUS)|10|-90,30,-88,36
2255|/ Mississippi West (ftUS)|10|-92,31,-89,36
2256|/ Montana (ft)|12|-117,44,-104,50
2257|/ New Mexico East (ftUS)|10|-106,32,-102,37
2258|/ New Mexico Central (ftUS)|10|-108,31,-104,37
2259|/ New Mexico West (ftUS)|10|-110,31,-106,37
2260|/ New York East (ftUS)|10|-76,40,-73,46
2261|/ New York Central (ftUS)|10|-78,41,-75,45
2262|/ New York West (ftUS)|10|-80,41,-77,44
2263|/ New York Long Island (ftUS)|10|-75,40,-71,42
2264|/ North Carolina (ftUS)|10|-85,33,-75,37
2265|/ North Dakota North (ft)|12|-105,47,-96,50
2266|/ North Dakota South (ft)|12|-105,45,-96,48
2267|/ Oklahoma North (ftUS)|10|-103,35,-94,38
2268|/ Oklahoma South (ftUS)|10|-100,33,-94,36
2269|/ Oregon North (ft)|12|-125,43,-116,47
2270|/ Oregon South (ft)|12|-125,41,-116,45
2271|/ Pennsylvania North (ftUS)|10|-81,40,-74,43
2272|/ Pennsylvania South (ftUS)|10|-81,39,-74,42
2273|/ South Carolina (ft)|12|-84,32,-78,36
2274|/ Tennessee (ftUS)|10|-91,34,-81,37
2275|/ Texas North (ftUS)|10|-104,34,-99,37
2276|/ Texas North Central (ftUS)|10|-104,31,-94,35
2277|/ Texas Central (ftUS)|10|-107,29,-93,33
2278|/ Texas South Central (ftUS)|10|-105,27,-93,31
2279|/ Texas South (ftUS)|10|-101,25,-96,29
2280|/ Utah North (ft)|12|-115,40,-109,43
2281|/ Utah Central (ft)|12|-115,38,-109,42
2282|/ Utah South (ft)|12|-115,36,-109,39
2283|/ Virginia North (ftUS)|10|-81,37,-76,40
2284|/ Virginia South (ftUS)|10|-84,36,-75,39
2285|/ Washington North (ftUS)|10|-125,47,-117,50
2286|/ Washington South (ftUS)|10|-125,45,-116,48
2287|/ Wisconsin North (ftUS)|10|-93,45,-88,48
2288|/ Wisconsin Central (ftUS)|10|-93,43,-86,46
2289|/ Wisconsin South (ftUS)|10|-92,42,-86,45
2290|/ Prince Edward Isl. Stereographic (ATS77)|9|-65,45,-61,48
2291|NAD83(CSRS98) / Prince Edward Isl. Stereographic (NAD83)|9|-65,45,-61,48
2292|/ Prince Edward Isl. Stereographic (NAD83)|9|-65,45,-61,48
2294|/ MTM Nova Scotia zone 4|0|-63,44,-59,48
2295|/ MTM Nova Scotia zone 5|0|-67,43,-63,47
2308|/ TM 109 SE|0|105,-7,111,-4
2309|/ TM 116 SE|0|112,-9,118,-6
2310|/ TM 132 SE|0|131,-3,134,-1
2311|/ TM 6 NE|0|2,1,9,7
2312|/ UTM zone 33N|0|12,8,15,10
2313|/ UTM zone 33N|0|14,11,16,13
2314|/ Trinidad Grid (ftCla)|13|-63,9,-60,12
2315|/ UTM zone 19S|0|-69,-55,-66,-51
2316|/ UTM zone 20S|0|-66,-55,-61,-51
2317|/ ICN Regional|1|-74,0,-59,13
2318|/ Aramco Lambert|0|34,16,56,33
2319|/ TM27|3|25,36,29,43
2320|/ TM30|3|28,36,32,42
2321|/ TM33|3|31,35,35,43
2322|/ TM36|3|34,35,38,43
2323|/ TM39|3|37,36,41,42
2324|/ TM42|3|40,37,44,42
2325|/ TM45|3|43,36,45,42
2326|Hong Kong 1980 Grid System|2|113,22,115,23
2327|/ Gauss-Kruger zone 13|3|73,35,79,42
2328|/ Gauss-Kruger zone 14|3|77,29,84,48
2329|/ Gauss-Kruger zone 15|3|84,27,90,50
2330|/ Gauss-Kruger zone 16|3|90,27,97,48
2331|/ Gauss-Kruger zone 17|3|96,21,103,44
2332|/ Gauss-Kruger zone 18|3|102,21,108,43
2333|/ Gauss-Kruger zone 19|3|108,18,114,46
2334|/ Gauss-Kruger zone 20|3|114,22,120,52
2335|/ Gauss-Kruger zone 21|3|120,26,126,54
2336|/ Gauss-Kruger zone 22|3|126,40,132,53
2337|/ Gauss-Kruger zone 23|3|132,45,135,49
2338|/ Gauss-Kruger CM 75E|3|73,35,79,42
2339|/ Gauss-Kruger CM 81E|3|77,29,84,48
2340|/ Gauss-Kruger CM 87E|3|84,27,90,50
2341|/ Gauss-Kruger CM 93E|3|90,27,97,48
2342|/ Gauss-Kruger CM 99E|3|96,21,103,44
2343|/ Gauss-Kruger CM 105E|3|102,21,108,43
2344|/ Gauss-Kruger CM 111E|3|108,18,114,46
2345|/ Gauss-Kruger CM 117E|3|114,22,120,52
2346|/ Gauss-Kruger CM 123E|3|120,26,126,54
2347|/ Gauss-Kruger CM 129E|3|126,40,132,53
2348|/ Gauss-Kruger CM 135E|3|132,45,135,49
2349|/ 3-degree Gauss-Kruger zone 25|3|73,35,77,41
2350|/ 3-degree Gauss-Kruger zone 26|3|76,31,80,42
2351|/ 3-degree Gauss-Kruger zone 27|3|79,29,83,46
2352|/ 3-degree Gauss-Kruger zone 28|3|82,28,86,48
2353|/ 3-degree Gauss-Kruger zone 29|3|85,27,89,50
2354|/ 3-degree Gauss-Kruger zone 30|3|88,27,92,49
2355|/ 3-degree Gauss-Kruger zone 31|3|91,27,95,46
2356|/ 3-degree Gauss-Kruger zone 32|3|94,28,98,45
2357|/ 3-degree Gauss-Kruger zone 33|3|97,21,101,43
2358|/ 3-degree Gauss-Kruger zone 34|3|100,21,104,43
2359|/ 3-degree Gauss-Kruger zone 35|3|103,22,107,43
2360|/ 3-degree Gauss-Kruger zone 36|3|106,18,110,43
2361|/ 3-degree Gauss-Kruger zone 37|3|109,18,113,46
2362|/ 3-degree Gauss-Kruger zone 38|3|112,21,116,46
2363|/ 3-degree Gauss-Kruger zone 39|3|115,22,119,50
2364|/ 3-degree Gauss-Kruger zone 40|3|118,24,122,54
2365|/ 3-degree Gauss-Kruger zone 41|3|121,28,125,54
2366|/ 3-degree Gauss-Kruger zone 42|3|124,40,128,54
2367|/ 3-degree Gauss-Kruger zone 43|3|127,41,131,51
2368|/ 3-degree Gauss-Kruger zone 44|3|130,42,134,49
2369|/ 3-degree Gauss-Kruger zone 45|3|133,45,135,49
2370|/ 3-degree Gauss-Kruger CM 75E|3|73,35,77,41
2371|/ 3-degree Gauss-Kruger CM 78E|3|76,31,80,42
2372|/ 3-degree Gauss-Kruger CM 81E|3|79,29,83,46
2373|/ 3-degree Gauss-Kruger CM 84E|3|82,28,86,48
2374|/ 3-degree Gauss-Kruger CM 87E|3|85,27,89,50
2375|/ 3-degree Gauss-Kruger CM 90E|3|88,27,92,49
2376|/ 3-degree Gauss-Kruger CM 93E|3|91,27,95,46
2377|/ 3-degree Gauss-Kruger CM 96E|3|94,28,98,45
2378|/ 3-degree Gauss-Kruger CM 99E|3|97,21,101,43
2379|/ 3-degree Gauss-Kruger CM 102E|3|100,21,104,43
2380|/ 3-degree Gauss-Kruger CM 105E|3|103,22,107,43
2381|/ 3-degree Gauss-Kruger CM 108E|3|106,18,110,43
2382|/ 3-degree Gauss-Kruger CM 111E|3|109,18,113,46
2383|/ 3-degree Gauss-Kruger CM 114E|3|112,21,116,46
2384|/ 3-degree Gauss-Kruger CM 117E|3|115,22,119,50
2385|/ 3-degree Gauss-Kruger CM 120E|3|118,24,122,54
2386|/ 3-degree Gauss-Kruger CM 123E|3|121,28,125,54
2387|/ 3-degree Gauss-Kruger CM 126E|3|124,40,128,54
2388|/ 3-degree Gauss-Kruger CM 129E|3|127,41,131,51
2389|/ 3-degree Gauss-Kruger CM 132E|3|130,42,134,49
2390|/ 3-degree Gauss-Kruger CM 135E|3|133,45,135,49
2391|/ Finland zone 1|3|19,59,23,70
2392|/ Finland zone 2|3|22,59,26,69
2393|/ Finland Uniform Coordinate System|3|25,60,29,71
2394|/ Finland zone 4|3|28,60,32,70
2395|/ Gauss-Kruger zone 8|3|43,12,49,18
2396|/ Gauss-Kruger zone 9|3|48,13,54,19
2397|/ 3-degree Gauss-Kruger zone 3|3|9,50,11,52
2398|/ 3-degree Gauss-Kruger zone 4|3|10,48,14,55
2399|/ 3-degree Gauss-Kruger zone 5|3|13,46,17,55
2400|RT90 2.5 gon W|3|10,54,25,70
2401|/ 3-degree Gauss-Kruger zone 25|3|73,35,77,41
2402|/ 3-degree Gauss-Kruger zone 26|3|76,31,80,42
2403|/ 3-degree Gauss-Kruger zone 27|3|79,29,83,46
2404|/ 3-degree Gauss-Kruger zone 28|3|82,28,86,48
2405|/ 3-degree Gauss-Kruger zone 29|3|85,27,89,50
2406|/ 3-degree Gauss-Kruger zone 30|3|88,27,92,49
2407|/ 3-degree Gauss-Kruger zone 31|3|91,27,95,46
2408|/ 3-degree Gauss-Kruger zone 32|3|94,28,98,45
2409|/ 3-degree Gauss-Kruger zone 33|3|97,21,101,43
2410|/ 3-degree Gauss-Kruger zone 34|3|100,21,104,43
2411|/ 3-degree Gauss-Kruger zone 35|3|103,22,107,43
2412|/ 3-degree Gauss-Kruger zone 36|3|106,18,110,43
2413|/ 3-degree Gauss-Kruger zone 37|3|109,18,113,46
2414|/ 3-degree Gauss-Kruger zone 38|3|112,21,116,46
2415|/ 3-degree Gauss-Kruger zone 39|3|115,22,119,50
2416|/ 3-degree Gauss-Kruger zone 40|3|118,24,122,54
2417|/ 3-degree Gauss-Kruger zone 41|3|121,28,125,54
2418|/ 3-degree Gauss-Kruger zone 42|3|124,40,128,54
2419|/ 3-degree Gauss-Kruger zone 43|3|127,41,131,51
2420|/ 3-degree Gauss-Kruger zone 44|3|130,42,134,49
2421|/ 3-degree Gauss-Kruger zone 45|3|133,45,135,49
2422|/ 3-degree Gauss-Kruger CM 75E|3|73,35,77,41
2423|/ 3-degree Gauss-Kruger CM 78E|3|76,31,80,42
2424|/ 3-degree Gauss-Kruger CM 81E|3|79,29,83,46
2425|/ 3-degree Gauss-Kruger CM 84E|3|82,28,86,48
2426|/ 3-degree Gauss-Kruger CM 87E|3|85,27,89,50
2427|/ 3-degree Gauss-Kruger CM 90E|3|88,27,92,49
2428|/ 3-degree Gauss-Kruger CM 93E|3|91,27,95,46
2429|/ 3-degree Gauss-Kruger CM 96E|3|94,28,98,45
2430|/ 3-degree Gauss-Kruger CM 99E|3|97,21,101,43
2431|/ 3-degree Gauss-Kruger CM 102E|3|100,21,104,43
2432|/ 3-degree Gauss-Kruger CM 105E|3|103,22,107,43
2433|/ 3-degree Gauss-Kruger CM 108E|3|106,18,110,43
2434|/ 3-degree Gauss-Kruger CM 111E|3|109,18,113,46
2435|/ 3-degree Gauss-Kruger CM 114E|3|112,21,116,46
2436|/ 3-degree Gauss-Kruger CM 117E|3|115,22,119,50
2437|/ 3-degree Gauss-Kruger CM 120E|3|118,24,122,54
2438|/ 3-degree Gauss-Kruger CM 123E|3|121,28,125,54
2439|/ 3-degree Gauss-Kruger CM 126E|3|124,40,128,54
2440|/ 3-degree Gauss-Kruger CM 129E|3|127,41,131,51
2441|/ 3-degree Gauss-Kruger CM 132E|3|130,42,134,49
2442|/ 3-degree Gauss-Kruger CM 135E|3|133,45,135,49
2443|/ Japan Plane Rectangular CS I|3|128,26,131,35
2444|/ Japan Plane Rectangular CS II|3|129,30,133,34
2445|/ Japan Plane Rectangular CS III|3|130,33,134,37
2446|/ Japan Plane Rectangular CS IV|3|131,32,135,35
2447|/ Japan Plane Rectangular CS V|3|133,34,136,36
2448|/ Japan Plane Rectangular CS VI|3|134,33,137,37
2449|/ Japan Plane Rectangular CS VII|3|136,34,138,38
2450|/ Japan Plane Rectangular CS VIII|3|137,34,140,39
2451|/ Japan Plane Rectangular CS IX|3|138,29,142,38
2452|/ Japan Plane Rectangular CS X|3|139,37,143,42
2453|/ Japan Plane Rectangular CS XI|3|139,41,142,44
2454|/ Japan Plane Rectangular CS XII|3|140,42,144,46
2455|/ Japan Plane Rectangular CS XIII|3|142,41,146,45
2456|/ Japan Plane Rectangular CS XIV|3|141,24,143,28
2457|/ Japan Plane Rectangular CS XV|3|126,26,129,27
2458|/ Japan Plane Rectangular CS XVI|3|122,23,126,25
2459|/ Japan Plane Rectangular CS XVII|3|131,24,132,27
2460|/ Japan Plane Rectangular CS XVIII|3|136,20,137,21
2461|/ Japan Plane Rectangular CS XIX|3|153,24,155,25
2462|/ Gauss-Kruger zone 4|3|19,39,22,43
2463|/ Gauss-Kruger CM 21E|3|19,54,23,56
2464|/ Gauss-Kruger CM 27E|3|26,55,30,70
2465|/ Gauss-Kruger CM 33E|3|30,50,36,71
2466|/ Gauss-Kruger CM 39E|3|36,43,43,70
2467|/ Gauss-Kruger CM 45E|3|42,41,48,81
2468|/ Gauss-Kruger CM 51E|3|48,41,54,82
2469|/ Gauss-Kruger CM 57E|3|54,50,60,82
2470|/ Gauss-Kruger CM 63E|3|60,50,66,82
2471|/ Gauss-Kruger CM 69E|3|66,54,72,78
2472|/ Gauss-Kruger CM 75E|3|72,53,78,80
2473|/ Gauss-Kruger CM 81E|3|78,50,84,82
2474|/ Gauss-Kruger CM 87E|3|84,49,90,82
2475|/ Gauss-Kruger CM 93E|3|90,49,96,82
2476|/ Gauss-Kruger CM 99E|3|96,49,102,82
2477|/ Gauss-Kruger CM 105E|3|102,49,108,80
2478|/ Gauss-Kruger CM 111E|3|108,49,114,77
2479|/ Gauss-Kruger CM 117E|3|114,49,120,76
2480|/ Gauss-Kruger CM 123E|3|120,51,126,74
2481|/ Gauss-Kruger CM 129E|3|126,42,132,74
2482|/ Gauss-Kruger CM 135E|3|132,42,138,77
2483|/ Gauss-Kruger CM 141E|3|138,45,144,77
2484|/ Gauss-Kruger CM 147E|3|144,43,150,77
2485|/ Gauss-Kruger CM 153E|3|150,45,156,77
2486|/ Gauss-Kruger CM 159E|3|156,50,162,78
2487|/ Gauss-Kruger CM 165E|3|162,54,168,71
2488|/ Gauss-Kruger CM 171E|3|168,54,174,71
2489|/ Gauss-Kruger CM 177E|3|174,61,180,72
2490|/ Gauss-Kruger CM 177W|3|-180,64,-174,72
2491|/ Gauss-Kruger CM 171W|3|-174,64,-168,68
2492|/ Gauss-Kruger CM 9E|3|9,50,12,55
2493|/ Gauss-Kruger CM 15E|3|12,45,18,55
2494|/ Gauss-Kruger CM 21E|3|19,47,24,60
2495|/ Gauss-Kruger CM 27E|3|24,45,31,70
2496|/ Gauss-Kruger CM 33E|3|30,44,36,71
2497|/ Gauss-Kruger CM 39E|3|36,41,42,70
2498|/ Gauss-Kruger CM 45E|3|42,38,49,81
2499|/ Gauss-Kruger CM 51E|3|48,37,54,82
2500|/ Gauss-Kruger CM 57E|3|54,37,60,82
2501|/ Gauss-Kruger CM 63E|3|60,35,66,82
2502|/ Gauss-Kruger CM 69E|3|66,36,72,78
2503|/ Gauss-Kruger CM 75E|3|72,36,78,80
2504|/ Gauss-Kruger CM 81E|3|78,41,85,82
2505|/ Gauss-Kruger CM 87E|3|84,46,90,82
2506|/ Gauss-Kruger CM 93E|3|90,49,96,82
2507|/ Gauss-Kruger CM 99E|3|96,49,102,82
2508|/ Gauss-Kruger CM 105E|3|102,49,108,80
2509|/ Gauss-Kruger CM 111E|3|108,49,114,77
2510|/ Gauss-Kruger CM 117E|3|114,49,120,76
2511|/ Gauss-Kruger CM 123E|3|120,51,126,74
2512|/ Gauss-Kruger CM 129E|3|126,42,132,74
2513|/ Gauss-Kruger CM 135E|3|132,42,138,77
2514|/ Gauss-Kruger CM 141E|3|138,45,144,77
2515|/ Gauss-Kruger CM 147E|3|144,43,150,77
2516|/ Gauss-Kruger CM 153E|3|150,45,156,77
2517|/ Gauss-Kruger CM 159E|3|156,50,162,78
2518|/ Gauss-Kruger CM 165E|3|162,54,168,71
2519|/ Gauss-Kruger CM 171E|3|168,54,174,71
2520|/ Gauss-Kruger CM 177E|3|174,61,180,72
2521|/ Gauss-Kruger CM 177W|3|-180,64,-174,72
2522|/ Gauss-Kruger CM 171W|3|-174,64,-168,68
2523|/ 3-degree Gauss-Kruger zone 7|3|19,48,23,60
2524|/ 3-degree Gauss-Kruger zone 8|3|22,47,26,60
2525|/ 3-degree Gauss-Kruger zone 9|3|25,45,29,69
2526|/ 3-degree Gauss-Kruger zone 10|3|28,45,32,70
2527|/ 3-degree Gauss-Kruger zone 11|3|31,44,35,71
2528|/ 3-degree Gauss-Kruger zone 12|3|34,44,38,70
2529|/ 3-degree Gauss-Kruger zone 13|3|37,43,41,69
2530|/ 3-degree Gauss-Kruger zone 14|3|40,41,44,69
2531|/ 3-degree Gauss-Kruger zone 15|3|43,38,47,81
2532|/ 3-degree Gauss-Kruger zone 16|3|46,38,50,81
2533|/ 3-degree Gauss-Kruger zone 17|3|49,37,53,82
2534|/ 3-degree Gauss-Kruger zone 18|3|52,37,56,82
2535|/ 3-degree Gauss-Kruger zone 19|3|55,37,59,82
2536|/ 3-degree Gauss-Kruger zone 20|3|58,35,62,82
2537|/ 3-degree Gauss-Kruger zone 21|3|61,35,65,82
2538|/ 3-degree Gauss-Kruger zone 22|3|64,36,68,82
2539|/ 3-degree Gauss-Kruger zone 23|3|67,36,71,78
2540|/ 3-degree Gauss-Kruger zone 24|3|70,36,74,74
2541|/ 3-degree Gauss-Kruger zone 25|3|73,37,77,80
2542|/ 3-degree Gauss-Kruger zone 26|3|76,40,80,82
2543|/ 3-degree Gauss-Kruger zone 27|3|79,41,83,82
2544|/ 3-degree Gauss-Kruger zone 28|3|82,45,86,78
2545|/ 3-degree Gauss-Kruger zone 29|3|85,47,89,78
2546|/ 3-degree Gauss-Kruger zone 30|3|88,49,92,82
2547|/ 3-degree Gauss-Kruger zone 31|3|91,50,95,82
2548|/ 3-degree Gauss-Kruger zone 32|3|94,49,98,82
2549|/ 3-degree Gauss-Kruger zone 33|3|97,49,101,81
2550|/ UTM zone 50S|0|116,-2,118,0
2551|/ 3-degree Gauss-Kruger zone 34|3|100,50,104,80
2552|/ 3-degree Gauss-Kruger zone 35|3|103,50,107,80
2553|/ 3-degree Gauss-Kruger zone 36|3|106,49,110,79
2554|/ 3-degree Gauss-Kruger zone 37|3|109,49,113,77
2555|/ 3-degree Gauss-Kruger zone 38|3|112,49,116,77
2556|/ 3-degree Gauss-Kruger zone 39|3|115,49,119,75
2557|/ 3-degree Gauss-Kruger zone 40|3|118,49,122,74
2558|/ 3-degree Gauss-Kruger zone 41|3|121,53,125,74
2559|/ 3-degree Gauss-Kruger zone 42|3|124,49,128,74
2560|/ 3-degree Gauss-Kruger zone 43|3|127,42,131,74
2561|/ 3-degree Gauss-Kruger zone 44|3|130,42,134,72
2562|/ 3-degree Gauss-Kruger zone 45|3|133,42,137,76
2563|/ 3-degree Gauss-Kruger zone 46|3|136,44,140,77
2564|/ 3-degree Gauss-Kruger zone 47|3|139,45,143,77
2565|/ 3-degree Gauss-Kruger zone 48|3|142,43,146,76
2566|/ 3-degree Gauss-Kruger zone 49|3|145,43,149,77
2567|/ 3-degree Gauss-Kruger zone 50|3|148,45,152,77
2568|/ 3-degree Gauss-Kruger zone 51|3|151,46,155,77
2569|/ 3-degree Gauss-Kruger zone 52|3|154,49,158,78
2570|/ 3-degree Gauss-Kruger zone 53|3|157,51,161,72
2571|/ 3-degree Gauss-Kruger zone 54|3|160,54,164,71
2572|/ 3-degree Gauss-Kruger zone 55|3|163,54,167,70
2573|/ 3-degree Gauss-Kruger zone 56|3|166,54,170,71
2574|/ 3-degree Gauss-Kruger zone 57|3|169,59,173,71
2575|/ 3-degree Gauss-Kruger zone 58|3|172,60,176,71
2576|/ 3-degree Gauss-Kruger zone 59|3|175,62,179,72
2577|/ 3-degree Gauss-Kruger zone 60|3|178,62,-178,72
2578|/ 3-degree Gauss-Kruger zone 61|3|-179,64,-175,72
2579|/ 3-degree Gauss-Kruger zone 62|3|-176,64,-172,68
2580|/ 3-degree Gauss-Kruger zone 63|3|-173,64,-169,68
2581|/ 3-degree Gauss-Kruger zone 64|3|-170,65,-168,66
2582|/ 3-degree Gauss-Kruger CM 21E|3|19,48,23,60
2583|/ 3-degree Gauss-Kruger CM 24E|3|22,47,26,60
2584|/ 3-degree Gauss-Kruger CM 27E|3|25,45,29,69
2585|/ 3-degree Gauss-Kruger CM 30E|3|28,45,32,70
2586|/ 3-degree Gauss-Kruger CM 33E|3|31,44,35,71
2587|/ 3-degree Gauss-Kruger CM 36E|3|34,44,38,70
2588|/ 3-degree Gauss-Kruger CM 39E|3|37,43,41,69
2589|/ 3-degree Gauss-Kruger CM 42E|3|40,41,44,69
2590|/ 3-degree Gauss-Kruger CM 45E|3|43,38,47,81
2591|/ 3-degree Gauss-Kruger CM 48E|3|46,38,50,81
2592|/ 3-degree Gauss-Kruger CM 51E|3|49,37,53,82
2593|/ 3-degree Gauss-Kruger CM 54E|3|52,37,56,82
2594|/ 3-degree Gauss-Kruger CM 57E|3|55,37,59,82
2595|/ 3-degree Gauss-Kruger CM 60E|3|58,35,62,82
2596|/ 3-degree Gauss-Kruger CM 63E|3|61,35,65,82
2597|/ 3-degree Gauss-Kruger CM 66E|3|64,36,68,82
2598|/ 3-degree Gauss-Kruger CM 69E|3|67,36,71,78
2599|/ 3-degree Gauss-Kruger CM 72E|3|70,36,74,74
2600|Lietuvos Koordinoei Sistema 1994|3|19,53,27,57
2601|/ 3-degree Gauss-Kruger CM 75E|3|73,37,77,80
2602|/ 3-degree Gauss-Kruger CM 78E|3|76,40,80,82
2603|/ 3-degree Gauss-Kruger CM 81E|3|79,41,83,82
2604|/ 3-degree Gauss-Kruger CM 84E|3|82,45,86,78
2605|/ 3-degree Gauss-Kruger CM 87E|3|85,47,89,78
2606|/ 3-degree Gauss-Kruger CM 90E|3|88,49,92,82
2607|/ 3-degree Gauss-Kruger CM 93E|3|91,50,95,82
2608|/ 3-degree Gauss-Kruger CM 96E|3|94,49,98,82
2609|/ 3-degree Gauss-Kruger CM 99E|3|97,49,101,81
2610|/ 3-degree Gauss-Kruger CM 102E|3|100,50,104,80
2611|/ 3-degree Gauss-Kruger CM 105E|3|103,50,107,80
2612|/ 3-degree Gauss-Kruger CM 108E|3|106,49,110,79
2613|/ 3-degree Gauss-Kruger CM 111E|3|109,49,113,77
2614|/ 3-degree Gauss-Kruger CM 114E|3|112,49,116,77
2615|/ 3-degree Gauss-Kruger CM 117E|3|115,49,119,75
2616|/ 3-degree Gauss-Kruger CM 120E|3|118,49,122,74
2617|/ 3-degree Gauss-Kruger CM 123E|3|121,53,125,74
2618|/ 3-degree Gauss-Kruger CM 126E|3|124,49,128,74
2619|/ 3-degree Gauss-Kruger CM 129E|3|127,42,131,74
2620|/ 3-degree Gauss-Kruger CM 132E|3|130,42,134,72
2621|/ 3-degree Gauss-Kruger CM 135E|3|133,42,137,76
2622|/ 3-degree Gauss-Kruger CM 138E|3|136,44,140,77
2623|/ 3-degree Gauss-Kruger CM 141E|3|139,45,143,77
2624|/ 3-degree Gauss-Kruger CM 144E|3|142,43,146,76
2625|/ 3-degree Gauss-Kruger CM 147E|3|145,43,149,77
2626|/ 3-degree Gauss-Kruger CM 150E|3|148,45,152,77
2627|/ 3-degree Gauss-Kruger CM 153E|3|151,46,155,77
2628|/ 3-degree Gauss-Kruger CM 156E|3|154,49,158,78
2629|/ 3-degree Gauss-Kruger CM 159E|3|157,51,161,72
2630|/ 3-degree Gauss-Kruger CM 162E|3|160,54,164,71
2631|/ 3-degree Gauss-Kruger CM 165E|3|163,54,167,70
2632|/ 3-degree Gauss-Kruger CM 168E|3|166,54,170,71
2633|/ 3-degree Gauss-Kruger CM 171E|3|169,59,173,71
2634|/ 3-degree Gauss-Kruger CM 174E|3|172,60,176,71
2635|/ 3-degree Gauss-Kruger CM 177E|3|175,62,179,72
2636|/ 3-degree Gauss-Kruger CM 180E|3|178,62,-178,72
2637|/ 3-degree Gauss-Kruger CM 177W|3|-179,64,-175,72
2638|/ 3-degree Gauss-Kruger CM 174W|3|-176,64,-172,68
2639|/ 3-degree Gauss-Kruger CM 171W|3|-173,64,-169,68
2640|/ 3-degree Gauss-Kruger CM 168W|3|-170,65,-168,66
2641|/ 3-degree Gauss-Kruger zone 7|3|19,54,23,56
2642|/ 3-degree Gauss-Kruger zone 8|3|22,54,23,56
2643|/ 3-degree Gauss-Kruger zone 9|3|26,56,29,69
2644|/ 3-degree Gauss-Kruger zone 10|3|28,52,32,70
2645|/ 3-degree Gauss-Kruger zone 11|3|31,51,35,71
2646|/ 3-degree Gauss-Kruger zone 12|3|34,44,38,70
2647|/ 3-degree Gauss-Kruger zone 13|3|37,43,41,69
2648|/ 3-degree Gauss-Kruger zone 14|3|40,42,44,69
2649|/ 3-degree Gauss-Kruger zone 15|3|43,41,47,81
2650|/ 3-degree Gauss-Kruger zone 16|3|46,41,50,81
2651|/ 3-degree Gauss-Kruger zone 17|3|49,42,53,82
2652|/ 3-degree Gauss-Kruger zone 18|3|52,50,56,82
2653|/ 3-degree Gauss-Kruger zone 19|3|55,50,59,82
2654|/ 3-degree Gauss-Kruger zone 20|3|58,50,62,82
2655|/ 3-degree Gauss-Kruger zone 21|3|61,51,65,82
2656|/ 3-degree Gauss-Kruger zone 22|3|64,54,68,82
2657|/ 3-degree Gauss-Kruger zone 23|3|67,54,71,78
2658|/ 3-degree Gauss-Kruger zone 24|3|70,53,74,74
2659|/ 3-degree Gauss-Kruger zone 25|3|73,53,77,80
2660|/ 3-degree Gauss-Kruger zone 26|3|76,51,80,82
2661|/ 3-degree Gauss-Kruger zone 27|3|79,50,83,82
2662|/ 3-degree Gauss-Kruger zone 28|3|82,49,86,78
2663|/ 3-degree Gauss-Kruger zone 29|3|85,49,89,78
2664|/ 3-degree Gauss-Kruger zone 30|3|88,49,92,82
2665|/ 3-degree Gauss-Kruger zone 31|3|91,50,95,82
2666|/ 3-degree Gauss-Kruger zone 32|3|94,49,98,82
2667|/ 3-degree Gauss-Kruger zone 33|3|97,49,101,81
2668|/ 3-degree Gauss-Kruger zone 34|3|100,50,104,80
2669|/ 3-degree Gauss-Kruger zone 35|3|103,50,107,80
2670|/ 3-degree Gauss-Kruger zone 36|3|106,49,110,79
2671|/ 3-degree Gauss-Kruger zone 37|3|109,49,113,77
2672|/ 3-degree Gauss-Kruger zone 38|3|112,49,116,77
2673|/ 3-degree Gauss-Kruger zone 39|3|115,49,119,75
2674|/ 3-degree Gauss-Kruger zone 40|3|118,49,122,74
2675|/ 3-degree Gauss-Kruger zone 41|3|121,53,125,74
2676|/ 3-degree Gauss-Kruger zone 42|3|124,49,128,74
2677|/ 3-degree Gauss-Kruger zone 43|3|127,42,131,74
2678|/ 3-degree Gauss-Kruger zone 44|3|130,42,134,72
2679|/ 3-degree Gauss-Kruger zone 45|3|133,42,137,76
2680|/ 3-degree Gauss-Kruger zone 46|3|136,44,140,77
2681|/ 3-degree Gauss-Kruger zone 47|3|139,45,143,77
2682|/ 3-degree Gauss-Kruger zone 48|3|142,43,146,76
2683|/ 3-degree Gauss-Kruger zone 49|3|145,43,149,77
2684|/ 3-degree Gauss-Kruger zone 50|3|148,45,152,77
2685|/ 3-degree Gauss-Kruger zone 51|3|151,46,155,77
2686|/ 3-degree Gauss-Kruger zone 52|3|154,49,158,78
2687|/ 3-degree Gauss-Kruger zone 53|3|157,51,161,72
2688|/ 3-degree Gauss-Kruger zone 54|3|160,54,164,71
2689|/ 3-degree Gauss-Kruger zone 55|3|163,54,167,70
2690|/ 3-degree Gauss-Kruger zone 56|3|166,54,170,71
2691|/ 3-degree Gauss-Kruger zone 57|3|169,59,173,71
2692|/ 3-degree Gauss-Kruger zone 58|3|172,60,176,71
2693|/ 3-degree Gauss-Kruger zone 59|3|175,62,179,72
2694|/ 3-degree Gauss-Kruger zone 60|3|178,62,-178,72
2695|/ 3-degree Gauss-Kruger zone 61|3|-179,64,-175,72
2696|/ 3-degree Gauss-Kruger zone 62|3|-176,64,-172,68
2697|/ 3-degree Gauss-Kruger zone 63|3|-173,64,-169,68
2698|/ 3-degree Gauss-Kruger zone 64|3|-170,65,-168,66
2699|/ 3-degree Gauss-Kruger CM 21E|3|19,54,23,56
2700|/ 3-degree Gauss-Kruger CM 24E|3|22,54,23,56
2701|/ 3-degree Gauss-Kruger CM 27E|3|26,56,29,69
2702|/ 3-degree Gauss-Kruger CM 30E|3|28,52,32,70
2703|/ 3-degree Gauss-Kruger CM 33E|3|31,51,35,71
2704|/ 3-degree Gauss-Kruger CM 36E|3|34,44,38,70
2705|/ 3-degree Gauss-Kruger CM 39E|3|37,43,41,69
2706|/ 3-degree Gauss-Kruger CM 42E|3|40,42,44,69
2707|/ 3-degree Gauss-Kruger CM 45E|3|43,41,47,81
2708|/ 3-degree Gauss-Kruger CM 48E|3|46,41,50,81
2709|/ 3-degree Gauss-Kruger CM 51E|3|49,42,53,82
2710|/ 3-degree Gauss-Kruger CM 54E|3|52,50,56,82
2711|/ 3-degree Gauss-Kruger CM 57E|3|55,50,59,82
2712|/ 3-degree Gauss-Kruger CM 60E|3|58,50,62,82
2713|/ 3-degree Gauss-Kruger CM 63E|3|61,51,65,82
2714|/ 3-degree Gauss-Kruger CM 66E|3|64,54,68,82
2715|/ 3-degree Gauss-Kruger CM 69E|3|67,54,71,78
2716|/ 3-degree Gauss-Kruger CM 72E|3|70,53,74,74
2717|/ 3-degree Gauss-Kruger CM 75E|3|73,53,77,80
2718|/ 3-degree Gauss-Kruger CM 78E|3|76,51,80,82
2719|/ 3-degree Gauss-Kruger CM 81E|3|79,50,83,82
2720|/ 3-degree Gauss-Kruger CM 84E|3|82,49,86,78
2721|/ 3-degree Gauss-Kruger CM 87E|3|85,49,89,78
2722|/ 3-degree Gauss-Kruger CM 90E|3|88,49,92,82
2723|/ 3-degree Gauss-Kruger CM 93E|3|91,50,95,82
2724|/ 3-degree Gauss-Kruger CM 96E|3|94,49,98,82
2725|/ 3-degree Gauss-Kruger CM 99E|3|97,49,101,81
2726|/ 3-degree Gauss-Kruger CM 102E|3|100,50,104,80
2727|/ 3-degree Gauss-Kruger CM 105E|3|103,50,107,80
2728|/ 3-degree Gauss-Kruger CM 108E|3|106,49,110,79
2729|/ 3-degree Gauss-Kruger CM 111E|3|109,49,113,77
2730|/ 3-degree Gauss-Kruger CM 114E|3|112,49,116,77
2731|/ 3-degree Gauss-Kruger CM 117E|3|115,49,119,75
2732|/ 3-degree Gauss-Kruger CM 120E|3|118,49,122,74
2733|/ 3-degree Gauss-Kruger CM 123E|3|121,53,125,74
2734|/ 3-degree Gauss-Kruger CM 126E|3|124,49,128,74
2735|/ 3-degree Gauss-Kruger CM 129E|3|127,42,131,74
2736|/ UTM zone 36S|0|30,-27,36,-11
2737|/ UTM zone 37S|0|35,-19,41,-10
2738|/ 3-degree Gauss-Kruger CM 132E|3|130,42,134,72
2739|/ 3-degree Gauss-Kruger CM 135E|3|133,42,137,76
2740|/ 3-degree Gauss-Kruger CM 138E|3|136,44,140,77
2741|/ 3-degree Gauss-Kruger CM 141E|3|139,45,143,77
2742|/ 3-degree Gauss-Kruger CM 144E|3|142,43,146,76
2743|/ 3-degree Gauss-Kruger CM 147E|3|145,43,149,77
2744|/ 3-degree Gauss-Kruger CM 150E|3|148,45,152,77
2745|/ 3-degree Gauss-Kruger CM 153E|3|151,46,155,77
2746|/ 3-degree Gauss-Kruger CM 156E|3|154,49,158,78
2747|/ 3-degree Gauss-Kruger CM 159E|3|157,51,161,72
2748|/ 3-degree Gauss-Kruger CM 162E|3|160,54,164,71
2749|/ 3-degree Gauss-Kruger CM 165E|3|163,54,167,70
2750|/ 3-degree Gauss-Kruger CM 168E|3|166,54,170,71
2751|/ 3-degree Gauss-Kruger CM 171E|3|169,59,173,71
2752|/ 3-degree Gauss-Kruger CM 174E|3|172,60,176,71
2753|/ 3-degree Gauss-Kruger CM 177E|3|175,62,179,72
2754|/ 3-degree Gauss-Kruger CM 180E|3|178,62,-178,72
2755|/ 3-degree Gauss-Kruger CM 177W|3|-179,64,-175,72
2756|/ 3-degree Gauss-Kruger CM 174W|3|-176,64,-172,68
2757|/ 3-degree Gauss-Kruger CM 171W|3|-173,64,-169,68
2758|/ 3-degree Gauss-Kruger CM 168W|3|-170,65,-168,66
2759|/ Alabama East|1|-87,30,-84,35
2760|/ Alabama West|1|-89,30,-86,36
2761|/ Arizona East|1|-112,31,-109,38
2762|/ Arizona Central|1|-114,31,-110,38
2763|/ Arizona West|1|-115,32,-112,37
2764|/ Arkansas North|1|-95,34,-89,37
2765|/ Arkansas South|1|-95,33,-90,36
2766|/ California zone 1|1|-125,39,-119,43
2767|/ California zone 2|1|-125,38,-119,41
2768|/ California zone 3|1|-124,36,-117,39
2769|/ California zone 4|1|-123,35,-115,38
2770|/ California zone 5|1|-122,32,-114,36
2771|/ California zone 6|1|-119,32,-114,35
2772|/ Colorado North|1|-110,39,-102,42
2773|/ Colorado Central|1|-110,38,-102,41
2774|/ Colorado South|1|-110,36,-102,39
2775|/ Connecticut|1|-74,40,-71,43
2776|/ Delaware|1|-76,38,-74,40
2777|/ Florida East|1|-83,24,-79,31
2778|/ Florida West|1|-84,26,-81,30
2779|/ Florida North|1|-88,29,-82,32
2780|/ Georgia East|1|-84,30,-80,35
2781|/ Georgia West|1|-86,30,-82,36
2782|/ Hawaii zone 1|1|-157,18,-154,21
2783|/ Hawaii zone 2|1|-158,20,-155,22
2784|/ Hawaii zone 3|1|-159,21,-157,22
2785|/ Hawaii zone 4|1|-160,21,-159,23
2786|/ Hawaii zone 5|1|-161,21,-159,23
2787|/ Idaho East|1|-114,41,-111,45
2788|/ Idaho Central|1|-116,41,-112,46
2789|/ Idaho West|1|-118,41,-114,50
2790|/ Illinois East|1|-90,37,-87,43
2791|/ Illinois West|1|-92,36,-88,43
2792|/ Indiana East|1|-87,37,-84,42
2793|/ Indiana West|1|-89,37,-86,42
2794|/ Iowa North|1|-97,41,-90,44
2795|/ Iowa South|1|-97,40,-90,43
2796|/ Kansas North|1|-103,38,-94,41
2797|/ Kansas South|1|-103,36,-94,39
2798|/ Kentucky North|1|-86,37,-82,40
2799|/ Kentucky South|1|-90,36,-81,39
2800|/ Louisiana North|1|-95,30,-90,34
2801|/ Louisiana South|1|-94,28,-88,32
2802|/ Maine East|1|-71,43,-66,48
2803|/ Maine West|1|-72,43,-69,47
2804|/ Maryland|1|-80,37,-74,40
2805|/ Massachusetts Mainland|1|-74,41,-69,43
2806|/ Massachusetts Island|1|-71,41,-69,42
2807|/ Michigan North|1|-91,45,-83,49
2808|/ Michigan Central|1|-88,43,-82,46
2809|/ Michigan South|1|-88,41,-82,45
2810|/ Minnesota North|1|-98,46,-89,50
2811|/ Minnesota Central|1|-97,45,-92,48
2812|/ Minnesota South|1|-97,43,-91,46
2813|/ Mississippi East|1|-90,30,-88,36
2814|/ Mississippi West|1|-92,31,-89,36
2815|/ Missouri East|1|-92,35,-89,41
2816|/ Missouri Central|1|-94,36,-91,41
2817|/ Missouri West|1|-96,36,-93,41
2818|/ Montana|1|-117,44,-104,50
2819|/ Nebraska|1|-105,39,-95,44
2820|/ Nevada East|1|-118,34,-114,42
2821|/ Nevada Central|1|-119,36,-114,41
2822|/ Nevada West|1|-120,36,-116,42
2823|/ New Hampshire|1|-73,42,-70,46
2824|/ New Jersey|1|-76,38,-73,42
2825|/ New Mexico East|1|-106,32,-102,37
2826|/ New Mexico Central|1|-108,31,-104,37
2827|/ New Mexico West|1|-110,31,-106,37
2828|/ New York East|1|-76,40,-73,46
2829|/ New York Central|1|-78,41,-75,45
2830|/ New York West|1|-80,41,-77,44
2831|/ New York Long Island|1|-75,40,-71,42
2832|/ North Dakota North|1|-105,47,-96,50
2833|/ North Dakota South|1|-105,45,-96,48
2834|/ Ohio North|1|-85,40,-80,43
2835|/ Ohio South|1|-85,38,-80,41
2836|/ Oklahoma North|1|-103,35,-94,38
2837|/ Oklahoma South|1|-100,33,-94,36
2838|/ Oregon North|1|-125,43,-116,47
2839|/ Oregon South|1|-125,41,-116,45
2840|/ Rhode Island|1|-72,41,-71,43
2841|/ South Dakota North|1|-105,44,-96,46
2842|/ South Dakota South|1|-105,42,-96,45
2843|/ Tennessee|1|-91,34,-81,37
2844|/ Texas North|1|-104,34,-99,37
2845|/ Texas North Central|1|-104,31,-94,35
2846|/ Texas Central|1|-107,29,-93,33
2847|/ Texas South Central|1|-105,27,-93,31
2848|/ Texas South|1|-101,25,-96,29
2849|/ Utah North|1|-115,40,-109,43
2850|/ Utah Central|1|-115,38,-109,42
2851|/ Utah South|1|-115,36,-109,39
2852|/ Vermont|1|-74,42,-71,46
2853|/ Virginia North|1|-81,37,-76,40
2854|/ Virginia South|1|-84,36,-75,39
2855|/ Washington North|1|-125,47,-117,50
2856|/ Washington South|1|-125,45,-116,48
2857|/ West Virginia North|1|-82,38,-77,41
2858|/ West Virginia South|1|-83,37,-79,40
2859|/ Wisconsin North|1|-93,45,-88,48
2860|/ Wisconsin Central|1|-93,43,-86,46
2861|/ Wisconsin South|1|-92,42,-86,45
2862|/ Wyoming East|1|-107,40,-104,46
2863|/ Wyoming East Central|1|-109,40,-106,46
2864|/ Wyoming West Central|1|-112,40,-107,46
2865|/ Wyoming West|1|-112,40,-109,45
2866|/ Puerto Rico and Virgin Is.|1|-68,17,-64,19
2867|/ Arizona East (ft)|12|-112,31,-109,38
2868|/ Arizona Central (ft)|12|-114,31,-110,38
2869|/ Arizona West (ft)|12|-115,32,-112,37
2870|/ California zone 1 (ftUS)|10|-125,39,-119,43
2871|/ California zone 2 (ftUS)|10|-125,38,-119,41
2872|/ California zone 3 (ftUS)|10|-124,36,-117,39
2873|/ California zone 4 (ftUS)|10|-123,35,-115,38
2874|/ California zone 5 (ftUS)|10|-122,32,-114,36
2875|/ California zone 6 (ftUS)|10|-119,32,-114,35
2876|/ Colorado North (ftUS)|10|-110,39,-102,42
2877|/ Colorado Central (ftUS)|10|-110,38,-102,41
2878|/ Colorado South (ftUS)|10|-110,36,-102,39
2879|/ Connecticut (ftUS)|10|-74,40,-71,43
2880|/ Delaware (ftUS)|10|-76,38,-74,40
2881|/ Florida East (ftUS)|10|-83,24,-79,31
2882|/ Florida West (ftUS)|10|-84,26,-81,30
2883|/ Florida North (ftUS)|10|-88,29,-82,32
2884|/ Georgia East (ftUS)|10|-84,30,-80,35
2885|/ Georgia West (ftUS)|10|-86,30,-82,36
2886|/ Idaho East (ftUS)|10|-114,41,-111,45
2887|/ Idaho Central (ftUS)|10|-116,41,-112,46
2888|/ Idaho West (ftUS)|10|-118,41,-114,50
2889|/ Indiana East (ftUS)|10|-87,37,-84,42
2890|/ Indiana West (ftUS)|10|-89,37,-86,42
2891|/ Kentucky North (ftUS)|10|-86,37,-82,40
2892|/ Kentucky South (ftUS)|10|-90,36,-81,39
2893|/ Maryland (ftUS)|10|-80,37,-74,40
2894|/ Massachusetts Mainland (ftUS)|10|-74,41,-69,43
2895|/ Massachusetts Island (ftUS)|10|-71,41,-69,42
2896|/ Michigan North (ft)|12|-91,45,-83,49
2897|/ Michigan Central (ft)|12|-88,43,-82,46
2898|/ Michigan South (ft)|12|-88,41,-82,45
2899|/ Mississippi East (ftUS)|10|-90,30,-88,36
2900|/ Mississippi West (ftUS)|10|-92,31,-89,36
2901|/ Montana (ft)|12|-117,44,-104,50
2902|/ New Mexico East (ftUS)|10|-106,32,-102,37
2903|/ New Mexico Central (ftUS)|10|-108,31,-104,37
2904|/ New Mexico West (ftUS)|10|-110,31,-106,37
2905|/ New York East (ftUS)|10|-76,40,-73,46
2906|/ New York Central (ftUS)|10|-78,41,-75,45
2907|/ New York West (ftUS)|10|-80,41,-77,44
2908|/ New York Long Island (ftUS)|10|-75,40,-71,42
2909|/ North Dakota North (ft)|12|-105,47,-96,50
2910|/ North Dakota South (ft)|12|-105,45,-96,48
2911|/ Oklahoma North (ftUS)|10|-103,35,-94,38
2912|/ Oklahoma South (ftUS)|10|-100,33,-94,36
2913|/ Oregon North (ft)|12|-125,43,-116,47
2914|/ Oregon South (ft)|12|-125,41,-116,45
2915|/ Tennessee (ftUS)|10|-91,34,-81,37
2916|/ Texas North (ftUS)|10|-104,34,-99,37
2917|/ Texas North Central (ftUS)|10|-104,31,-94,35
2918|/ Texas Central (ftUS)|10|-107,29,-93,33
2919|/ Texas South Central (ftUS)|10|-105,27,-93,31
2920|/ Texas South (ftUS)|10|-101,25,-96,29
2921|/ Utah North (ft)|12|-115,40,-109,43
2922|/ Utah Central (ft)|12|-115,38,-109,42
2923|/ Utah South (ft)|12|-115,36,-109,39
2924|/ Virginia North (ftUS)|10|-81,37,-76,40
2925|/ Virginia South (ftUS)|10|-84,36,-75,39
2926|/ Washington North (ftUS)|10|-125,47,-117,50
2927|/ Washington South (ftUS)|10|-125,45,-116,48
2928|/ Wisconsin North (ftUS)|10|-93,45,-88,48
2929|/ Wisconsin Central (ftUS)|10|-93,43,-86,46
2930|/ Wisconsin South (ftUS)|10|-92,42,-86,45
2931|/ TM 13 NE|1|7,12,15,17
2932|/ Qatar National Grid|0|50,24,52,27
2933|/ UTM zone 50S|0|116,-2,118,0
2934|/ NEIEZ|1|114,-5,120,5
2935|/ CS63 zone A1|3|39,41,44,44
2936|/ CS63 zone A2|3|43,38,47,44
2937|/ CS63 zone A3|3|46,38,50,43
2938|/ CS63 zone A4|3|49,37,52,43
2939|/ CS63 zone K2|3|49,41,53,52
2940|/ CS63 zone K3|3|52,41,56,52
2941|/ CS63 zone K4|3|55,41,59,52
2942|/ UTM zone 28N|0|-18,32,-16,34
2943|/ UTM zone 28N|0|-17,29,-15,31
2944|/ SCoPQ zone 2|1|-57,46,-54,54
2945|/ MTM zone 3|9|-60,47,-57,56
2946|/ MTM zone 4|9|-63,47,-60,59
2947|/ MTM zone 5|9|-66,47,-63,61
2948|/ MTM zone 6|9|-69,47,-66,59
2949|/ MTM zone 7|9|-72,45,-69,62
2950|/ MTM zone 8|9|-75,44,-72,63
2951|/ MTM zone 9|9|-78,43,-75,63
2952|/ MTM zone 10|9|-81,42,-78,63
2953|/ New Brunswick Stereographic|2|-70,44,-63,49
2954|/ Prince Edward Isl. Stereographic (NAD83)|9|-65,45,-61,48
2955|/ UTM zone 11N|0|-120,48,-114,84
2956|/ UTM zone 12N|0|-114,48,-108,84
2957|/ UTM zone 13N|0|-108,48,-102,84
2958|/ UTM zone 17N|0|-84,41,-78,84
2959|/ UTM zone 18N|0|-78,43,-72,84
2960|/ UTM zone 19N|0|-72,40,-66,84
2961|/ UTM zone 20N|0|-66,38,-59,84
2962|/ UTM zone 21N|0|-60,38,-54,84
2964|/ Alaska Albers|10|172,51,-129,72
2965|/ Indiana East (ftUS)|10|-87,37,-84,42
2966|/ Indiana West (ftUS)|10|-89,37,-86,42
2967|/ Indiana East (ftUS)|10|-87,37,-84,42
2968|/ Indiana West (ftUS)|10|-89,37,-86,42
2969|/ UTM zone 20N|0|-64,17,-62,19
2970|/ UTM zone 20N|0|-62,15,-60,17
2971|/ UTM zone 22N|0|-54,3,-51,6
2972|/ UTM zone 22N|0|-54,2,-49,9
2973|/ UTM zone 20N|0|-62,14,-60,15
2975|/ UTM zone 40S|0|54,-25,59,-18
2976|/ UTM zone 6S|0|-150,-18,-149,-17
2977|/ UTM zone 5S|0|-152,-17,-150,-16
2978|/ UTM zone 7S|0|-141,-10,-139,-8
2979|/ UTM zone 42S|0|68,-50,71,-48
2980|/ UTM zone 38S|0|44,-14,46,-12
2981|/ UTM zone 58S|0|166,-22,168,-20
2982|/ UTM zone 58S|0|163,-23,168,-20
2983|/ UTM zone 58S|0|166,-21,167,-20
2984|/ Lambert New Caledonia|1|156,-27,175,-14
2987|/ UTM zone 21N|0|-57,46,-56,48
2988|/ UTM zone 1S|0|-177,-14,-176,-13
2989|/ UTM zone 20N|0|-64,14,-57,19
2990|/ TM Reunion|1|55,-22,56,-20
2991|/ Oregon LCC (m)|1|-125,41,-116,47
2992|/ Oregon GIC Lambert (ft)|12|-125,41,-116,47
2993|/ Oregon LCC (m)|1|-125,41,-116,47
2994|/ Oregon GIC Lambert (ft)|12|-125,41,-116,47
2995|/ UTM zone 58S|0|167,-22,168,-21
2996|/ UTM zone 58S|0|167,-23,168,-22
2997|/ UTM zone 58S|0|163,-20,164,-19
2998|/ UTM zone 58S|0|166,-23,167,-22
2999|/ UTM zone 38S|0|43,-12,44,-11
3000|/ NEIEZ|1|114,-5,120,5
3001|/ NEIEZ|1|95,-9,116,6
3002|/ NEIEZ|1|118,-7,121,-1
3003|/ Italy zone 1|1|5,36,12,48
3004|/ Italy zone 2|1|12,34,19,48
3005|/ BC Albers|0|-140,48,-114,61
3006|SWEREF99 TM|2|10,54,25,70
3007|SWEREF99 12 00|2|10,56,14,61
3008|SWEREF99 13 30|2|12,55,15,63
3009|SWEREF99 15 00|2|13,55,17,62
3010|SWEREF99 16 30|2|15,56,18,63
3011|SWEREF99 18 00|2|17,58,20,61
3012|SWEREF99 14 15|2|11,61,16,65
3013|SWEREF99 15 45|2|13,60,18,66
3014|SWEREF99 17 15|2|14,62,20,68
3015|SWEREF99 18 45|2|17,56,21,67
3016|SWEREF99 20 15|2|16,63,24,70
3017|SWEREF99 21 45|2|19,65,23,67
3018|SWEREF99 23 15|2|21,65,25,69
3019|RT90 7.5 gon V|3|10,57,13,60
3020|RT90 5 gon V|3|11,55,16,65
3021|RT90 2.5 gon V|3|13,55,18,68
3022|RT90 0 gon|3|16,56,21,69
3023|RT90 2.5 gon O|3|18,63,23,70
3024|RT90 5 gon O|3|21,65,25,69
3025|RT38 7.5 gon V|3|10,57,13,60
3026|RT38 5 gon V|3|11,55,16,65
3027|RT38 2.5 gon V|3|13,55,18,68
3028|RT38 0 gon|3|16,56,21,69
3029|RT38 2.5 gon O|3|18,63,23,70
3030|RT38 5 gon O|3|21,65,25,69
3031|/ Antarctic Polar Stereographic|14|-180,-90,180,-60
3032|/ Australian Antarctic Polar Stereographic|15|45,-90,160,-60
3033|/ Australian Antarctic Lambert|0|45,-80,160,-60
3034|ETRS89-extended / LCC Europe|2|-36,24,45,85
3035|ETRS89-extended / LAEA Europe|7|-36,24,45,85
3036|/ UTM zone 36S|0|30,-28,36,-11
3037|/ UTM zone 37S|0|36,-28,42,-10
3038|/ TM26|2|-30,25,-24,66
3039|/ TM27|2|-24,27,-18,67
3040|/ UTM zone 28N (N-E)|2|-17,34,-11,73
3041|/ UTM zone 29N (N-E)|2|-13,34,-6,75
3042|/ UTM zone 30N (N-E)|2|-7,35,0,81
3043|/ UTM zone 31N (N-E)|2|0,37,7,83
3044|/ UTM zone 32N (N-E)|2|6,36,13,85
3045|/ UTM zone 33N (N-E)|2|12,34,19,85
3046|/ UTM zone 34N (N-E)|2|18,33,25,85
3047|/ UTM zone 35N (N-E)|2|24,33,31,85
3048|/ UTM zone 36N (N-E)|2|30,33,37,85
3049|/ UTM zone 37N (N-E)|2|36,72,39,80
3050|/ TM38|2|42,36,48,75
3051|/ TM39|2|48,36,54,75
3054|/ UTM zone 26N|0|-25,64,-24,66
3055|/ UTM zone 27N|0|-24,63,-18,67
3056|/ UTM zone 28N|0|-18,63,-13,67
3057|/ Lambert 1993|1|-31,59,-5,70
3058|/ Jan Mayen Grid|11|-10,70,-7,72
3059|/ Latvia TM|3|19,55,29,59
3060|/ UTM zone 58S|0|163,-23,168,-20
3061|/ UTM zone 28N|0|-18,32,-16,34
3062|/ UTM zone 26N|0|-26,36,-24,38
3063|/ UTM zone 26N|0|-29,38,-26,40
3064|/ UTM zone 32N|0|5,36,12,48
3065|/ UTM zone 33N|0|12,34,18,48
3066|/ Jordan TM|0|34,29,40,34
3067|/ TM35FIN(E,N)|0|19,58,32,71
3068|/ Soldner Berlin|11|13,52,14,53
3069|/ Wisconsin Transverse Mercator|1|-93,42,-86,48
3070|/ Wisconsin Transverse Mercator|1|-93,42,-86,48
3071|/ Wisconsin Transverse Mercator|1|-93,42,-86,48
3072|/ Maine CS2000 East|1|-69,44,-66,48
3073|/ Maine CS2000 Central|1|-71,43,-68,48
3074|/ Maine CS2000 West|1|-72,43,-69,47
3075|/ Maine CS2000 East|1|-69,44,-66,48
3076|/ Maine CS2000 Central|1|-71,43,-68,48
3077|/ Maine CS2000 West|1|-72,43,-69,47
3078|/ Michigan Oblique Mercator|1|-91,41,-82,49
3079|/ Michigan Oblique Mercator|1|-91,41,-82,49
3080|/ Shackleford|12|-107,25,-93,37
3081|/ Texas State Mapping System|1|-107,25,-93,37
3082|/ Texas Centric Lambert Conformal|1|-107,25,-93,37
3083|/ Texas Centric Albers Equal Area|1|-107,25,-93,37
3084|/ Texas Centric Lambert Conformal|1|-107,25,-93,37
3085|/ Texas Centric Albers Equal Area|1|-107,25,-93,37
3086|/ Florida GDL Albers|1|-88,24,-79,32
3087|/ Florida GDL Albers|1|-88,24,-79,32
3088|/ Kentucky Single Zone|1|-90,36,-81,40
3089|/ Kentucky Single Zone (ftUS)|10|-90,36,-81,40
3090|/ Kentucky Single Zone|1|-90,36,-81,40
3091|/ Kentucky Single Zone (ftUS)|10|-90,36,-81,40
3092|/ UTM zone 51N|0|123,23,126,25
3093|/ UTM zone 52N|0|126,24,132,35
3094|/ UTM zone 53N|0|132,20,138,38
3095|/ UTM zone 54N|0|138,24,144,46
3096|/ UTM zone 55N|0|144,42,146,45
3097|/ UTM zone 51N|0|122,21,126,30
3098|/ UTM zone 52N|0|126,21,132,39
3099|/ UTM zone 53N|0|132,17,138,44
3100|/ UTM zone 54N|0|138,17,144,47
3101|/ UTM zone 55N|0|144,23,148,46
3102|/ American Samoa Lambert|10|-171,-15,-169,-14
3103|/ UTM zone 28N|0|-18,14,-12,24
3104|/ UTM zone 29N|0|-12,14,-6,28
3105|/ UTM zone 30N|0|-6,15,-4,26
3106|/ TM 90 NE|0|88,20,93,27
3107|/ SA Lambert|0|128,-39,142,-25
3108|/ Guernsey Grid|0|-4,49,-2,50
3109|/ Jersey Transverse Mercator|0|-3,48,-1,50
3110|/ Vicgrid66|0|140,-40,151,-33
3111|/ Vicgrid|0|140,-40,151,-33
3112|/ Geoscience Australia Lambert|0|112,-44,154,-9
3113|/ BCSG02|0|152,-30,154,-24
3114|/ Colombia Far West zone|2|-80,1,-78,3
3115|/ Colombia West zone|2|-79,0,-75,11
3116|/ Colombia Bogota zone|2|-76,-3,-72,12
3117|/ Colombia East Central zone|2|-73,-5,-69,13
3118|/ Colombia East zone|2|-70,-3,-66,7
3119|/ AEF west|0|8,2,11,5
3120|/ Poland zone I|3|18,49,25,53
3121|/ Philippines zone 1|1|116,6,118,19
3122|/ Philippines zone 2|1|118,3,121,21
3123|/ Philippines zone 3|1|119,3,123,22
3124|/ Philippines zone 4|1|121,3,125,23
3125|/ Philippines zone 5|1|123,4,127,22
3126|/ ETRS-GK19FIN|2|19,60,20,61
3127|/ ETRS-GK20FIN|2|19,59,21,61
3128|/ ETRS-GK21FIN|2|20,59,22,70
3129|/ ETRS-GK22FIN|2|21,59,23,70
3130|/ ETRS-GK23FIN|2|22,59,24,69
3131|/ ETRS-GK24FIN|2|23,59,25,69
3132|/ ETRS-GK25FIN|2|24,59,26,69
3133|/ ETRS-GK26FIN|2|25,60,27,70
3134|/ ETRS-GK27FIN|2|26,60,28,71
3135|/ ETRS-GK28FIN|2|27,60,29,71
3136|/ ETRS-GK29FIN|2|28,60,30,70
3137|/ ETRS-GK30FIN|2|29,61,31,68
3138|/ ETRS-GK31FIN|2|30,62,32,65
3139|/ Vanua Levu Grid|16|178,-18,-179,-16
3140|/ Viti Levu Grid|16|177,-19,179,-17
3141|/ UTM zone 60S|0|176,-20,180,-16
3142|/ UTM zone 1S|0|-180,-18,-179,-16
3143|/ Fiji Map Grid|0|176,-21,-178,-12
3146|/ 3-degree Gauss-Kruger zone 6|3|19,54,20,56
3147|/ 3-degree Gauss-Kruger CM 18E|3|19,54,20,56
3148|/ UTM zone 48N|0|102,8,108,24
3149|/ UTM zone 49N|0|108,10,110,22
3150|/ 3-degree Gauss-Kruger zone 6|3|19,54,20,56
3151|/ 3-degree Gauss-Kruger CM 18E|3|19,54,20,56
3152|ST74|11|17,59,19,60
3153|/ BC Albers|0|-140,48,-114,61
3154|/ UTM zone 7N|0|-142,52,-138,73
3155|/ UTM zone 8N|0|-138,48,-132,80
3156|/ UTM zone 9N|0|-132,46,-126,81
3157|/ UTM zone 10N|0|-126,48,-120,82
3158|/ UTM zone 14N|0|-102,48,-96,84
3159|/ UTM zone 15N|0|-96,48,-90,84
3160|/ UTM zone 16N|0|-90,46,-84,84
3161|/ Ontario MNR Lambert|0|-96,41,-74,57
3162|/ Ontario MNR Lambert|0|-96,41,-74,57
3163|/ Lambert New Caledonia|1|163,-23,169,-19
3164|/ UTM zone 58S|0|166,-21,167,-20
3165|/ Noumea Lambert|1|166,-23,167,-22
3166|/ Noumea Lambert 2|1|166,-23,167,-22
3167|/ RSO Malaya (ch)|17|99,1,105,7
3168|/ RSO Malaya (m)|0|99,1,105,7
3169|/ UTM zone 57S|0|156,-27,163,-15
3170|/ UTM zone 58S|0|162,-27,168,-14
3171|/ UTM zone 59S|0|168,-26,175,-19
3172|/ UTM zone 59S|0|168,-22,169,-21
3174|/ Great Lakes Albers|1|-94,40,-74,51
3175|/ Great Lakes and St Lawrence Albers|1|-94,40,-54,53
3176|/ TM 106 NE|0|106,7,110,12
3177|/ Libya TM|1|9,19,27,36
3178|/ UTM zone 18N|0|-75,74,-72,80
3179|/ UTM zone 19N|0|-72,73,-66,81
3180|/ UTM zone 20N|0|-66,68,-60,83
3181|/ UTM zone 21N|0|-60,58,-54,84
3182|/ UTM zone 22N|0|-54,56,-48,84
3183|/ UTM zone 23N|0|-48,56,-42,84
3184|/ UTM zone 24N|0|-42,56,-36,84
3185|/ UTM zone 25N|0|-36,60,-30,84
3186|/ UTM zone 26N|0|-30,64,-24,84
3187|/ UTM zone 27N|0|-24,67,-18,84
3188|/ UTM zone 28N|0|-18,68,-12,84
3189|/ UTM zone 29N|0|-12,72,-6,84
3190|/ Libya TM zone 5|1|9,25,11,31
3191|/ Libya TM zone 6|1|10,23,12,34
3192|/ Libya TM zone 7|1|12,22,14,34
3193|/ Libya TM zone 8|1|14,22,16,33
3194|/ Libya TM zone 9|1|16,22,19,32
3195|/ Libya TM zone 10|1|18,21,20,33
3196|/ Libya TM zone 11|1|20,20,22,33
3197|/ Libya TM zone 12|1|22,19,24,33
3198|/ Libya TM zone 13|1|24,19,26,33
3199|/ UTM zone 32N|0|9,23,12,34
3200|/ Iraq zone|0|47,26,54,34
3201|/ UTM zone 33N|0|12,22,18,36
3202|/ UTM zone 34N|0|17,19,25,36
3203|/ UTM zone 35N|0|24,19,27,34
3204|/ SCAR IMW SP19-20|0|-72,-64,-60,-60
3205|/ SCAR IMW SP21-22|0|-60,-64,-48,-60
3206|/ SCAR IMW SP23-24|0|-48,-64,-36,-60
3207|/ SCAR IMW SQ01-02|0|-180,-68,-168,-64
3208|/ SCAR IMW SQ19-20|0|-72,-68,-60,-64
3209|/ SCAR IMW SQ21-22|0|-60,-68,-48,-64
3210|/ SCAR IMW SQ37-38|0|36,-68,48,-64
3211|/ SCAR IMW SQ39-40|0|48,-68,60,-64
3212|/ SCAR IMW SQ41-42|0|60,-68,72,-64
3213|/ SCAR IMW SQ43-44|0|72,-68,84,-64
3214|/ SCAR IMW SQ45-46|0|84,-68,96,-64
3215|/ SCAR IMW SQ47-48|0|96,-68,108,-64
3216|/ SCAR IMW SQ49-50|0|108,-68,120,-64
3217|/ SCAR IMW SQ51-52|0|120,-68,132,-64
3218|/ SCAR IMW SQ53-54|0|132,-68,144,-64
3219|/ SCAR IMW SQ55-56|0|144,-68,156,-64
3220|/ SCAR IMW SQ57-58|0|156,-68,168,-64
3221|/ SCAR IMW SR13-14|0|-108,-72,-96,-68
3222|/ SCAR IMW SR15-16|0|-96,-72,-84,-68
3223|/ SCAR IMW SR17-18|0|-84,-72,-72,-68
3224|/ SCAR IMW SR19-20|0|-72,-72,-60,-68
3225|/ SCAR IMW SR27-28|0|-24,-72,-12,-68
3226|/ SCAR IMW SR29-30|0|-12,-72,0,-68
3227|/ SCAR IMW SR31-32|0|0,-72,12,-68
3228|/ SCAR IMW SR33-34|0|12,-72,24,-68
3229|/ SCAR IMW SR35-36|0|24,-72,36,-68
3230|/ SCAR IMW SR37-38|0|36,-72,48,-68
3231|/ SCAR IMW SR39-40|0|48,-72,60,-68
3232|/ SCAR IMW SR41-42|0|60,-72,72,-68
3233|/ SCAR IMW SR43-44|0|72,-72,84,-68
3234|/ SCAR IMW SR45-46|0|84,-72,96,-68
3235|/ SCAR IMW SR47-48|0|96,-72,108,-68
3236|/ SCAR IMW SR49-50|0|108,-72,120,-68
3237|/ SCAR IMW SR51-52|0|120,-72,132,-68
3238|/ SCAR IMW SR53-54|0|132,-72,144,-68
3239|/ SCAR IMW SR55-56|0|144,-72,156,-68
3240|/ SCAR IMW SR57-58|0|156,-72,168,-68
3241|/ SCAR IMW SR59-60|0|168,-72,180,-68
3242|/ SCAR IMW SS04-06|0|-162,-76,-144,-72
3243|/ SCAR IMW SS07-09|0|-144,-76,-126,-72
3244|/ SCAR IMW SS10-12|0|-126,-76,-108,-72
3245|/ SCAR IMW SS13-15|0|-108,-76,-90,-72
3246|/ SCAR IMW SS16-18|0|-90,-76,-72,-72
3247|/ SCAR IMW SS19-21|0|-72,-76,-54,-72
3248|/ SCAR IMW SS25-27|0|-36,-76,-18,-72
3249|/ SCAR IMW SS28-30|0|-18,-76,0,-72
3250|/ SCAR IMW SS31-33|0|0,-76,18,-72
3251|/ SCAR IMW SS34-36|0|18,-76,36,-72
3252|/ SCAR IMW SS37-39|0|36,-76,54,-72
3253|/ SCAR IMW SS40-42|0|54,-76,72,-72
3254|/ SCAR IMW SS43-45|0|72,-76,90,-72
3255|/ SCAR IMW SS46-48|0|90,-76,108,-72
3256|/ SCAR IMW SS49-51|0|108,-76,126,-72
3257|/ SCAR IMW SS52-54|0|126,-76,144,-72
3258|/ SCAR IMW SS55-57|0|144,-76,162,-72
3259|/ SCAR IMW SS58-60|0|162,-76,180,-72
3260|/ SCAR IMW ST01-04|0|-180,-80,-156,-76
3261|/ SCAR IMW ST05-08|0|-156,-80,-132,-76
3262|/ SCAR IMW ST09-12|0|-132,-80,-108,-76
3263|/ SCAR IMW ST13-16|0|-108,-80,-84,-76
3264|/ SCAR IMW ST17-20|0|-84,-80,-60,-76
3265|/ SCAR IMW ST21-24|0|-60,-80,-36,-76
3266|/ SCAR IMW ST25-28|0|-36,-80,-12,-76
3267|/ SCAR IMW ST29-32|0|-12,-80,12,-76
3268|/ SCAR IMW ST33-36|0|12,-80,36,-76
3269|/ SCAR IMW ST37-40|0|36,-80,60,-76
3270|/ SCAR IMW ST41-44|0|60,-80,84,-76
3271|/ SCAR IMW ST45-48|0|84,-80,108,-76
3272|/ SCAR IMW ST49-52|0|108,-80,132,-76
3273|/ SCAR IMW ST53-56|0|132,-80,156,-76
3274|/ SCAR IMW ST57-60|0|156,-80,180,-76
3275|/ SCAR IMW SU01-05|18|-180,-84,-150,-80
3276|/ SCAR IMW SU06-10|19|-150,-84,-120,-80
3277|/ SCAR IMW SU11-15|20|-120,-84,-90,-80
3278|/ SCAR IMW SU16-20|21|-90,-84,-60,-80
3279|/ SCAR IMW SU21-25|22|-60,-84,-30,-80
3280|/ SCAR IMW SU26-30|23|-30,-84,0,-80
3281|/ SCAR IMW SU31-35|24|0,-84,30,-80
3282|/ SCAR IMW SU36-40|25|30,-84,60,-80
3283|/ SCAR IMW SU41-45|26|60,-84,90,-80
3284|/ SCAR IMW SU46-50|27|90,-84,120,-80
3285|/ SCAR IMW SU51-55|28|120,-84,150,-80
3286|/ SCAR IMW SU56-60|29|150,-84,180,-80
3287|/ SCAR IMW SV01-10|30|-180,-88,-120,-84
3288|/ SCAR IMW SV11-20|31|-120,-88,-60,-84
3289|/ SCAR IMW SV21-30|32|-60,-88,0,-84
3290|/ SCAR IMW SV31-40|33|0,-88,60,-84
3291|/ SCAR IMW SV41-50|34|60,-88,120,-84
3292|/ SCAR IMW SV51-60|35|120,-88,180,-84
3293|/ SCAR IMW SW01-60|14|-180,-90,180,-88
3294|/ USGS Transantarctic Mountains|0|149,-80,175,-68
3295|/ Yap Islands|1|137,9,139,10
3296|/ UTM zone 5S|0|-159,-27,-150,-12
3297|/ UTM zone 6S|0|-150,-32,-144,-7
3298|/ UTM zone 7S|0|-144,-32,-138,-4
3299|/ UTM zone 8S|0|-138,-27,-131,-5
3300|Estonian Coordinate System of 1992|3|21,57,29,60
3301|Estonian Coordinate System of 1997|3|20,57,29,60
3302|/ UTM zone 7S|0|-140,-11,-138,-9
3303|/ UTM zone 7S|0|-139,-11,-138,-10
3304|/ UTM zone 6S|0|-150,-18,-149,-17
3305|/ UTM zone 6S|0|-150,-18,-149,-17
3306|/ UTM zone 5S|0|-153,-17,-152,-16
3307|/ UTM zone 39N|0|51,27,54,29
3308|/ NSW Lambert|0|140,-38,154,-28
3309|/ California Albers|1|-125,32,-114,43
3310|/ California Albers|1|-125,32,-114,43
3311|/ California Albers|1|-125,32,-114,43
3312|/ UTM zone 21N|0|-55,4,-54,6
3313|/ UTM zone 21N|0|-55,2,-54,6
3314|/ Katanga Lambert|0|21,-14,31,-4
3315|/ Katanga TM|0|21,-14,31,-4
3316|/ Congo TM zone 22|0|21,-8,24,-5
3317|/ Congo TM zone 24|0|23,-7,25,-5
3318|IGC 1962 / Congo TM zone 12|0|12,-7,14,-4
3319|IGC 1962 / Congo TM zone 14|0|13,-6,16,-4
3320|IGC 1962 / Congo TM zone 16|0|15,-6,17,-3
3321|IGC 1962 / Congo TM zone 18|0|17,-6,19,-3
3322|IGC 1962 / Congo TM zone 20|0|19,-8,21,-4
3323|IGC 1962 / Congo TM zone 22|0|21,-8,23,-5
3324|IGC 1962 / Congo TM zone 24|0|23,-7,25,-5
3325|IGC 1962 / Congo TM zone 26|0|25,-8,27,-4
3326|IGC 1962 / Congo TM zone 28|0|27,-8,29,-4
3327|IGC 1962 / Congo TM zone 30|0|29,-7,30,-4
3328|/ GUGiK-80|3|14,49,25,55
3329|/ 3-degree Gauss-Kruger zone 5|3|13,46,17,55
3330|/ 3-degree Gauss-Kruger zone 6|3|16,40,20,55
3331|/ 3-degree Gauss-Kruger zone 7|3|19,39,23,55
3332|/ 3-degree Gauss-Kruger zone 8|3|22,41,26,55
3333|/ Gauss-Kruger zone 3|3|12,45,18,55
3334|/ Gauss-Kruger zone 4|3|18,39,24,55
3335|/ Gauss-Kruger zone 5|3|24,41,30,51
3336|/ UTM zone 42S|0|68,-50,71,-48
3337|/ Mauritius Grid|0|57,-21,58,-19
3338|/ Alaska Albers|1|172,51,-129,72
3339|/ Congo TM zone 12|0|12,-7,14,-4
3340|/ Congo TM zone 14|0|13,-6,16,-4
3341|/ Congo TM zone 16|0|14,-6,17,-4
3342|/ UTM zone 33S|0|12,-7,17,-4
3343|/ UTM zone 28N|0|-18,14,-12,24
3344|/ UTM zone 29N|0|-12,14,-6,28
3345|/ UTM zone 30N|0|-6,15,-4,26
3346|/ Lithuania TM|3|19,53,27,57
3347|/ Statistics Canada Lambert|0|-142,38,-40,87
3348|/ Statistics Canada Lambert|0|-142,38,-40,87
3349|/ PDC Mercator|0|98,-60,-68,67
3350|/ CS63 zone C0|3|19,54,24,60
3351|/ CS63 zone C1|3|23,53,27,60
3352|/ CS63 zone C2|3|26,55,29,60
3353|/ UTM zone 32S|0|10,-7,14,-4
3354|/ UTM zone 32S|0|10,-7,13,-5
3355|/ Red Belt|0|32,27,35,31
3356|Grand Cayman 1959 / UTM zone 17N|0|-82,19,-81,20
3357|Little Cayman 1961 / UTM zone 17N|0|-81,19,-79,20
3358|/ North Carolina|1|-85,33,-75,37
3359|/ North Carolina (ftUS)|12|-85,33,-75,37
3360|/ South Carolina|1|-84,32,-78,36
3361|/ South Carolina (ft)|12|-84,32,-78,36
3362|/ Pennsylvania North|1|-81,40,-74,43
3363|/ Pennsylvania North (ftUS)|10|-81,40,-74,43
3364|/ Pennsylvania South|1|-81,39,-74,42
3365|/ Pennsylvania South (ftUS)|10|-81,39,-74,42
3366|Hong Kong 1963 Grid System|2|113,22,115,23
3367|/ UTM zone 28N|0|-18,14,-12,24
3368|/ UTM zone 29N|0|-12,14,-6,28
3369|/ UTM zone 30N|0|-6,15,-4,26
3370|/ UTM zone 59N|0|167,49,175,57
3371|/ UTM zone 60N|0|174,47,180,57
3372|/ UTM zone 59N|0|167,49,175,57
3373|/ UTM zone 60N|0|174,47,180,57
3374|/ UTM zone 29N|0|-8,61,-6,63
3375|/ Peninsula RSO|0|98,1,106,8
3376|/ East Malaysia BRSO|0|109,0,120,8
3377|/ Johor Grid|0|102,1,105,3
3378|/ Sembilan and Melaka Grid|0|101,2,103,4
3379|/ Pahang Grid|0|101,2,104,5
3380|/ Selangor Grid|0|100,2,102,4
3381|/ Terengganu Grid|0|102,3,104,6
3382|/ Pinang Grid|0|100,5,101,6
3383|/ Kedah and Perlis Grid|0|99,5,102,7
3384|/ Perak Grid|0|100,3,102,6
3385|/ Kelantan Grid|0|101,4,103,7
3386|/ Finland zone 0|3|19,60,20,61
3387|/ Finland zone 5|3|31,62,32,63
3388|/ Caspian Sea Mercator|36|46,37,54,47
3389|/ 3-degree Gauss-Kruger zone 60|3|178,62,-178,72
3390|/ 3-degree Gauss-Kruger zone 60|3|178,62,-178,72
3391|/ UTM zone 37N|0|38,31,42,37
3392|/ UTM zone 38N|0|42,29,48,38
3393|/ UTM zone 39N|0|48,29,49,31
3394|/ Iraq zone|0|38,29,52,38
3395|/ World Mercator|0|-180,-80,180,84
3396|/ 3-degree Gauss-Kruger zone 3|3|9,50,11,52
3397|/ 3-degree Gauss-Kruger zone 4|3|10,50,13,52
3398|/ 3-degree Gauss-Kruger zone 4|3|11,50,14,52
3399|/ 3-degree Gauss-Kruger zone 5|3|13,50,16,52
3400|/ Alberta 10-TM (Forest)|0|-120,48,-109,60
3401|/ Alberta 10-TM (Resource)|0|-120,48,-109,60
3402|/ Alberta 10-TM (Forest)|0|-120,48,-109,60
3403|/ Alberta 10-TM (Resource)|0|-120,48,-109,60
3404|/ North Carolina (ftUS)|10|-85,33,-75,37
3405|/ UTM zone 48N|0|102,8,108,24
3406|/ UTM zone 49N|0|108,10,110,22
3407|Hong Kong 1963 Grid System|37|113,22,115,23
3408|NSIDC EASE-Grid North|38|-180,0,180,90
3409|NSIDC EASE-Grid South|39|-180,-90,180,0
3410|NSIDC EASE-Grid Global|1|-180,-86,180,86
3411|NSIDC Sea Ice Polar Stereographic North|40|-180,60,180,90
3412|NSIDC Sea Ice Polar Stereographic South|39|-180,-90,180,-60
3413|/ NSIDC Sea Ice Polar Stereographic North|40|-180,60,180,90
3414|/ Singapore TM|2|103,1,105,2
3415|/ South China Sea Lambert|0|110,18,117,23
3416|/ Austria Lambert|3|9,46,18,50
3417|/ Iowa North (ftUS)|10|-97,41,-90,44
3418|/ Iowa South (ftUS)|10|-97,40,-90,43
3419|/ Kansas North (ftUS)|10|-103,38,-94,41
3420|/ Kansas South (ftUS)|10|-103,36,-94,39
3421|/ Nevada East (ftUS)|10|-118,34,-114,42
3422|/ Nevada Central (ftUS)|10|-119,36,-114,41
3423|/ Nevada West (ftUS)|10|-120,36,-116,42
3424|/ New Jersey (ftUS)|10|-76,38,-73,42
3425|/ Iowa North (ftUS)|10|-97,41,-90,44
3426|/ Iowa South (ftUS)|10|-97,40,-90,43
3427|/ Kansas North (ftUS)|10|-103,38,-94,41
3428|/ Kansas South (ftUS)|10|-103,36,-94,39
3429|/ Nevada East (ftUS)|10|-118,34,-114,42
3430|/ Nevada Central (ftUS)|10|-119,36,-114,41
3431|/ Nevada West (ftUS)|10|-120,36,-116,42
3432|/ New Jersey (ftUS)|10|-76,38,-73,42
3433|/ Arkansas North (ftUS)|10|-95,34,-89,37
3434|/ Arkansas South (ftUS)|10|-95,33,-90,36
3435|/ Illinois East (ftUS)|10|-90,37,-87,43
3436|/ Illinois West (ftUS)|10|-92,36,-88,43
3437|/ New Hampshire (ftUS)|10|-73,42,-70,46
3438|/ Rhode Island (ftUS)|10|-72,41,-71,43
3439|/ UTM zone 39N|0|51,16,54,20
3440|/ UTM zone 40N|0|54,16,60,27
3441|/ Arkansas North (ftUS)|10|-95,34,-89,37
3442|/ Arkansas South (ftUS)|10|-95,33,-90,36
3443|/ Illinois East (ftUS)|10|-90,37,-87,43
3444|/ Illinois West (ftUS)|10|-92,36,-88,43
3445|/ New Hampshire (ftUS)|10|-73,42,-70,46
3446|/ Rhode Island (ftUS)|10|-72,41,-71,43
3447|/ Belgian Lambert 2005|1|2,49,7,52
3448|/ Jamaica Metric Grid|0|-79,17,-76,19
3449|/ UTM zone 17N|0|-81,14,-77,20
3450|/ UTM zone 18N|0|-78,14,-74,20
3451|/ Louisiana North (ftUS)|10|-95,30,-90,34
3452|/ Louisiana South (ftUS)|10|-94,28,-88,32
3453|/ Louisiana Offshore (ftUS)|10|-94,25,-86,30
3454|/ South Dakota North (ftUS)|10|-105,44,-96,46
3455|/ South Dakota South (ftUS)|10|-105,42,-96,45
3456|/ Louisiana North (ftUS)|10|-95,30,-90,34
3457|/ Louisiana South (ftUS)|10|-94,28,-88,32
3458|/ South Dakota North (ftUS)|10|-105,44,-96,46
3459|/ South Dakota South (ftUS)|10|-105,42,-96,45
3460|/ Fiji Map Grid|0|176,-21,-178,-12
3461|/ UTM zone 28N|0|-16,9,-12,13
3462|/ UTM zone 29N|0|-12,7,-7,13
3463|/ Maine CS2000 Central|1|-71,43,-68,48
3464|/ Maine CS2000 Central|1|-71,43,-68,48
3465|/ Alabama East|1|-87,30,-84,35
3466|/ Alabama West|1|-89,30,-86,36
3467|/ Alaska Albers|1|172,51,-129,72
3468|/ Alaska zone 1|1|-141,54,-129,61
3469|/ Alaska zone 2|1|-145,59,-140,71
3470|/ Alaska zone 3|1|-148,59,-144,71
3471|/ Alaska zone 4|1|-153,59,-147,71
3472|/ Alaska zone 5|1|-156,55,-151,72
3473|/ Alaska zone 6|1|-160,54,-155,72
3474|/ Alaska zone 7|1|-165,54,-160,71
3475|/ Alaska zone 8|1|-169,54,-164,70
3476|/ Alaska zone 9|1|-174,56,-168,66
3477|/ Alaska zone 10|1|172,51,-164,55
3478|/ Arizona Central|1|-114,31,-110,38
3479|/ Arizona Central (ft)|12|-114,31,-110,38
3480|/ Arizona East|1|-112,31,-109,38
3481|/ Arizona East (ft)|12|-112,31,-109,38
3482|/ Arizona West|1|-115,32,-112,37
3483|/ Arizona West (ft)|12|-115,32,-112,37
3484|/ Arkansas North|1|-95,34,-89,37
3485|/ Arkansas North (ftUS)|10|-95,34,-89,37
3486|/ Arkansas South|1|-95,33,-90,36
3487|/ Arkansas South (ftUS)|10|-95,33,-90,36
3488|/ California Albers|1|-125,32,-114,43
3489|/ California zone 1|1|-125,39,-119,43
3490|/ California zone 1 (ftUS)|10|-125,39,-119,43
3491|/ California zone 2|1|-125,38,-119,41
3492|/ California zone 2 (ftUS)|10|-125,38,-119,41
3493|/ California zone 3|1|-124,36,-117,39
3494|/ California zone 3 (ftUS)|10|-124,36,-117,39
3495|/ California zone 4|1|-123,35,-115,38
3496|/ California zone 4 (ftUS)|10|-123,35,-115,38
3497|/ California zone 5|1|-122,32,-114,36
3498|/ California zone 5 (ftUS)|10|-122,32,-114,36
3499|/ California zone 6|1|-119,32,-114,35
3500|/ California zone 6 (ftUS)|10|-119,32,-114,35
3501|/ Colorado Central|1|-110,38,-102,41
3502|/ Colorado Central (ftUS)|10|-110,38,-102,41
3503|/ Colorado North|1|-110,39,-102,42
3504|/ Colorado North (ftUS)|10|-110,39,-102,42
3505|/ Colorado South|1|-110,36,-102,39
3506|/ Colorado South (ftUS)|10|-110,36,-102,39
3507|/ Connecticut|1|-74,40,-71,43
3508|/ Connecticut (ftUS)|10|-74,40,-71,43
3509|/ Delaware|1|-76,38,-74,40
3510|/ Delaware (ftUS)|10|-76,38,-74,40
3511|/ Florida East|1|-83,24,-79,31
3512|/ Florida East (ftUS)|10|-83,24,-79,31
3513|/ Florida GDL Albers|1|-88,24,-79,32
3514|/ Florida North|1|-88,29,-82,32
3515|/ Florida North (ftUS)|10|-88,29,-82,32
3516|/ Florida West|1|-84,26,-81,30
3517|/ Florida West (ftUS)|10|-84,26,-81,30
3518|/ Georgia East|1|-84,30,-80,35
3519|/ Georgia East (ftUS)|10|-84,30,-80,35
3520|/ Georgia West|1|-86,30,-82,36
3521|/ Georgia West (ftUS)|10|-86,30,-82,36
3522|/ Idaho Central|1|-116,41,-112,46
3523|/ Idaho Central (ftUS)|10|-116,41,-112,46
3524|/ Idaho East|1|-114,41,-111,45
3525|/ Idaho East (ftUS)|10|-114,41,-111,45
3526|/ Idaho West|1|-118,41,-114,50
3527|/ Idaho West (ftUS)|10|-118,41,-114,50
3528|/ Illinois East|1|-90,37,-87,43
3529|/ Illinois East (ftUS)|10|-90,37,-87,43
3530|/ Illinois West|1|-92,36,-88,43
3531|/ Illinois West (ftUS)|10|-92,36,-88,43
3532|/ Indiana East|1|-87,37,-84,42
3533|/ Indiana East (ftUS)|10|-87,37,-84,42
3534|/ Indiana West|1|-89,37,-86,42
3535|/ Indiana West (ftUS)|10|-89,37,-86,42
3536|/ Iowa North|1|-97,41,-90,44
3537|/ Iowa North (ftUS)|10|-97,41,-90,44
3538|/ Iowa South|1|-97,40,-90,43
3539|/ Iowa South (ftUS)|10|-97,40,-90,43
3540|/ Kansas North|1|-103,38,-94,41
3541|/ Kansas North (ftUS)|10|-103,38,-94,41
3542|/ Kansas South|1|-103,36,-94,39
3543|/ Kansas South (ftUS)|10|-103,36,-94,39
3544|/ Kentucky North|1|-86,37,-82,40
3545|/ Kentucky North (ftUS)|10|-86,37,-82,40
3546|/ Kentucky Single Zone|1|-90,36,-81,40
3547|/ Kentucky Single Zone (ftUS)|10|-90,36,-81,40
3548|/ Kentucky South|1|-90,36,-81,39
3549|/ Kentucky South (ftUS)|10|-90,36,-81,39
3550|/ Louisiana North|1|-95,30,-90,34
3551|/ Louisiana North (ftUS)|10|-95,30,-90,34
3552|/ Louisiana South|1|-94,28,-88,32
3553|/ Louisiana South (ftUS)|10|-94,28,-88,32
3554|/ Maine CS2000 Central|1|-71,43,-68,48
3555|/ Maine CS2000 East|1|-69,44,-66,48
3556|/ Maine CS2000 West|1|-72,43,-69,47
3557|/ Maine East|1|-71,43,-66,48
3558|/ Maine West|1|-72,43,-69,47
3559|/ Maryland|1|-80,37,-74,40
3560|/ Utah North (ftUS)|10|-115,40,-109,43
3561|/ Hawaii zone 1|10|-157,18,-154,21
3562|/ Hawaii zone 2|10|-158,20,-155,22
3563|/ Hawaii zone 3|10|-159,21,-157,22
3564|/ Hawaii zone 4|10|-160,21,-159,23
3565|/ Hawaii zone 5|10|-161,21,-159,23
3566|/ Utah Central (ftUS)|10|-115,38,-109,42
3567|/ Utah South (ftUS)|10|-115,36,-109,39
3568|/ Utah North (ftUS)|10|-115,40,-109,43
3569|/ Utah Central (ftUS)|10|-115,38,-109,42
3570|/ Utah South (ftUS)|10|-115,36,-109,39
3571|/ North Pole LAEA Bering Sea|41|-180,45,180,90
3572|/ North Pole LAEA Alaska|42|-180,45,180,90
3573|/ North Pole LAEA Canada|43|-180,45,180,90
3574|/ North Pole LAEA Atlantic|44|-180,45,180,90
3575|/ North Pole LAEA Europe|45|-180,45,180,90
3576|/ North Pole LAEA Russia|46|-180,45,180,90
3577|/ Australian Albers|0|112,-44,154,-9
3578|/ Yukon Albers|0|-142,59,-123,70
3579|/ Yukon Albers|0|-142,59,-123,70
3580|/ NWT Lambert|0|-137,59,-102,79
3581|/ NWT Lambert|0|-137,59,-102,79
3582|/ Maryland (ftUS)|10|-80,37,-74,40
3583|/ Massachusetts Island|1|-71,41,-69,42
3584|/ Massachusetts Island (ftUS)|10|-71,41,-69,42
3585|/ Massachusetts Mainland|1|-74,41,-69,43
3586|/ Massachusetts Mainland (ftUS)|10|-74,41,-69,43
3587|/ Michigan Central|1|-88,43,-82,46
3588|/ Michigan Central (ft)|12|-88,43,-82,46
3589|/ Michigan North|1|-91,45,-83,49
3590|/ Michigan North (ft)|12|-91,45,-83,49
3591|/ Michigan Oblique Mercator|1|-91,41,-82,49
3592|/ Michigan South|1|-88,41,-82,45
3593|/ Michigan South (ft)|12|-88,41,-82,45
3594|/ Minnesota Central|1|-97,45,-92,48
3595|/ Minnesota North|1|-98,46,-89,50
3596|/ Minnesota South|1|-97,43,-91,46
3597|/ Mississippi East|1|-90,30,-88,36
3598|/ Mississippi East (ftUS)|10|-90,30,-88,36
3599|/ Mississippi West|1|-92,31,-89,36
3600|/ Mississippi West (ftUS)|10|-92,31,-89,36
3601|/ Missouri Central|1|-94,36,-91,41
3602|/ Missouri East|1|-92,35,-89,41
3603|/ Missouri West|1|-96,36,-93,41
3604|/ Montana|1|-117,44,-104,50
3605|/ Montana (ft)|12|-117,44,-104,50
3606|/ Nebraska|1|-105,39,-95,44
3607|/ Nevada Central|1|-119,36,-114,41
3608|/ Nevada Central (ftUS)|10|-119,36,-114,41
3609|/ Nevada East|1|-118,34,-114,42
3610|/ Nevada East (ftUS)|10|-118,34,-114,42
3611|/ Nevada West|1|-120,36,-116,42
3612|/ Nevada West (ftUS)|10|-120,36,-116,42
3613|/ New Hampshire|1|-73,42,-70,46
3614|/ New Hampshire (ftUS)|10|-73,42,-70,46
3615|/ New Jersey|1|-76,38,-73,42
3616|/ New Jersey (ftUS)|10|-76,38,-73,42
3617|/ New Mexico Central|1|-108,31,-104,37
3618|/ New Mexico Central (ftUS)|10|-108,31,-104,37
3619|/ New Mexico East|1|-106,32,-102,37
3620|/ New Mexico East (ftUS)|10|-106,32,-102,37
3621|/ New Mexico West|1|-110,31,-106,37
3622|/ New Mexico West (ftUS)|10|-110,31,-106,37
3623|/ New York Central|1|-78,41,-75,45
3624|/ New York Central (ftUS)|10|-78,41,-75,45
3625|/ New York East|1|-76,40,-73,46
3626|/ New York East (ftUS)|10|-76,40,-73,46
3627|/ New York Long Island|1|-75,40,-71,42
3628|/ New York Long Island (ftUS)|10|-75,40,-71,42
3629|/ New York West|1|-80,41,-77,44
3630|/ New York West (ftUS)|10|-80,41,-77,44
3631|/ North Carolina|1|-85,33,-75,37
3632|/ North Carolina (ftUS)|10|-85,33,-75,37
3633|/ North Dakota North|1|-105,47,-96,50
3634|/ North Dakota North (ft)|12|-105,47,-96,50
3635|/ North Dakota South|1|-105,45,-96,48
3636|/ North Dakota South (ft)|12|-105,45,-96,48
3637|/ Ohio North|1|-85,40,-80,43
3638|/ Ohio South|1|-85,38,-80,41
3639|/ Oklahoma North|1|-103,35,-94,38
3640|/ Oklahoma North (ftUS)|10|-103,35,-94,38
3641|/ Oklahoma South|1|-100,33,-94,36
3642|/ Oklahoma South (ftUS)|10|-100,33,-94,36
3643|/ Oregon LCC (m)|1|-125,41,-116,47
3644|/ Oregon GIC Lambert (ft)|12|-125,41,-116,47
3645|/ Oregon North|1|-125,43,-116,47
3646|/ Oregon North (ft)|12|-125,43,-116,47
3647|/ Oregon South|1|-125,41,-116,45
3648|/ Oregon South (ft)|12|-125,41,-116,45
3649|/ Pennsylvania North|1|-81,40,-74,43
3650|/ Pennsylvania North (ftUS)|10|-81,40,-74,43
3651|/ Pennsylvania South|1|-81,39,-74,42
3652|/ Pennsylvania South (ftUS)|10|-81,39,-74,42
3653|/ Rhode Island|1|-72,41,-71,43
3654|/ Rhode Island (ftUS)|10|-72,41,-71,43
3655|/ South Carolina|1|-84,32,-78,36
3656|/ South Carolina (ft)|12|-84,32,-78,36
3657|/ South Dakota North|1|-105,44,-96,46
3658|/ South Dakota North (ftUS)|10|-105,44,-96,46
3659|/ South Dakota South|1|-105,42,-96,45
3660|/ South Dakota South (ftUS)|10|-105,42,-96,45
3661|/ Tennessee|1|-91,34,-81,37
3662|/ Tennessee (ftUS)|10|-91,34,-81,37
3663|/ Texas Central|1|-107,29,-93,33
3664|/ Texas Central (ftUS)|10|-107,29,-93,33
3665|/ Texas Centric Albers Equal Area|1|-107,25,-93,37
3666|/ Texas Centric Lambert Conformal|1|-107,25,-93,37
3667|/ Texas North|1|-104,34,-99,37
3668|/ Texas North (ftUS)|10|-104,34,-99,37
3669|/ Texas North Central|1|-104,31,-94,35
3670|/ Texas North Central (ftUS)|10|-104,31,-94,35
3671|/ Texas South|1|-101,25,-96,29
3672|/ Texas South (ftUS)|10|-101,25,-96,29
3673|/ Texas South Central|1|-105,27,-93,31
3674|/ Texas South Central (ftUS)|10|-105,27,-93,31
3675|/ Utah Central|1|-115,38,-109,42
3676|/ Utah Central (ft)|12|-115,38,-109,42
3677|/ Utah Central (ftUS)|10|-115,38,-109,42
3678|/ Utah North|1|-115,40,-109,43
3679|/ Utah North (ft)|12|-115,40,-109,43
3680|/ Utah North (ftUS)|10|-115,40,-109,43
3681|/ Utah South|1|-115,36,-109,39
3682|/ Utah South (ft)|12|-115,36,-109,39
3683|/ Utah South (ftUS)|10|-115,36,-109,39
3684|/ Vermont|1|-74,42,-71,46
3685|/ Virginia North|1|-81,37,-76,40
3686|/ Virginia North (ftUS)|10|-81,37,-76,40
3687|/ Virginia South|1|-84,36,-75,39
3688|/ Virginia South (ftUS)|10|-84,36,-75,39
3689|/ Washington North|1|-125,47,-117,50
3690|/ Washington North (ftUS)|10|-125,47,-117,50
3691|/ Washington South|1|-125,45,-116,48
3692|/ Washington South (ftUS)|10|-125,45,-116,48
3693|/ West Virginia North|1|-82,38,-77,41
3694|/ West Virginia South|1|-83,37,-79,40
3695|/ Wisconsin Central|1|-93,43,-86,46
3696|/ Wisconsin Central (ftUS)|10|-93,43,-86,46
3697|/ Wisconsin North|1|-93,45,-88,48
3698|/ Wisconsin North (ftUS)|10|-93,45,-88,48
3699|/ Wisconsin South|1|-92,42,-86,45
3700|/ Wisconsin South (ftUS)|10|-92,42,-86,45
3701|/ Wisconsin Transverse Mercator|1|-93,42,-86,48
3702|/ Wyoming East|1|-107,40,-104,46
3703|/ Wyoming East Central|1|-109,40,-106,46
3704|/ Wyoming West Central|1|-112,40,-107,46
3705|/ Wyoming West|1|-112,40,-109,45
3706|/ UTM zone 59N|0|167,49,175,57
3707|/ UTM zone 60N|0|174,47,180,57
3708|/ UTM zone 1N|0|-180,47,-173,64
3709|/ UTM zone 2N|0|-174,48,-167,74
3710|/ UTM zone 3N|0|-168,49,-161,75
3711|/ UTM zone 4N|0|-162,50,-155,75
3712|/ UTM zone 5N|0|-156,52,-149,75
3713|/ UTM zone 6N|0|-150,54,-143,75
3714|/ UTM zone 7N|0|-144,53,-137,74
3715|/ UTM zone 8N|0|-138,53,-131,74
3716|/ UTM zone 9N|0|-132,35,-126,57
3717|/ UTM zone 10N|0|-126,30,-119,50
3718|/ UTM zone 11N|0|-120,30,-114,50
3719|/ UTM zone 12N|0|-114,31,-108,50
3720|/ UTM zone 13N|0|-108,28,-102,50
3721|/ UTM zone 14N|0|-102,25,-96,50
3722|/ UTM zone 15N|0|-97,25,-90,50
3723|/ UTM zone 16N|0|-90,23,-84,49
3724|/ UTM zone 17N|0|-84,23,-78,47
3725|/ UTM zone 18N|0|-78,28,-72,46
3726|/ UTM zone 19N|0|-72,33,-65,48
3727|/ TM Reunion|1|55,-22,56,-20
3728|/ Ohio North (ftUS)|10|-85,40,-80,43
3729|/ Ohio South (ftUS)|10|-85,38,-80,41
3730|/ Wyoming East (ftUS)|10|-107,40,-104,46
3731|/ Wyoming East Central (ftUS)|10|-109,40,-106,46
3732|/ Wyoming West Central (ftUS)|10|-112,40,-107,46
3733|/ Wyoming West (ftUS)|10|-112,40,-109,45
3734|/ Ohio North (ftUS)|10|-85,40,-80,43
3735|/ Ohio South (ftUS)|10|-85,38,-80,41
3736|/ Wyoming East (ftUS)|10|-107,40,-104,46
3737|/ Wyoming East Central (ftUS)|10|-109,40,-106,46
3738|/ Wyoming West Central (ftUS)|10|-112,40,-107,46
3739|/ Wyoming West (ftUS)|10|-112,40,-109,45
3740|/ UTM zone 10N|0|-125,33,-119,50
3741|/ UTM zone 11N|0|-120,32,-114,50
3742|/ UTM zone 12N|0|-114,31,-108,50
3743|/ UTM zone 13N|0|-108,28,-102,50
3744|/ UTM zone 14N|0|-102,25,-95,50
3745|/ UTM zone 15N|0|-96,28,-89,50
3746|/ UTM zone 16N|0|-90,28,-83,49
3747|/ UTM zone 17N|0|-85,24,-78,47
3748|/ UTM zone 18N|0|-78,33,-72,46
3749|/ UTM zone 19N|0|-72,40,-66,48
3750|/ UTM zone 4N|0|-161,19,-155,23
3751|/ UTM zone 5N|0|-156,18,-154,21
3753|/ Ohio North (ftUS)|10|-85,40,-80,43
3754|/ Ohio South (ftUS)|10|-85,38,-80,41
3755|/ Wyoming East (ftUS)|10|-107,40,-104,46
3756|/ Wyoming East Central (ftUS)|10|-109,40,-106,46
3757|/ Wyoming West Central (ftUS)|10|-112,40,-107,46
3758|/ Wyoming West (ftUS)|10|-112,40,-109,45
3759|/ Hawaii zone 3 (ftUS)|10|-159,21,-157,22
3760|/ Hawaii zone 3 (ftUS)|10|-159,21,-157,22
3761|/ UTM zone 22N|0|-54,39,-47,58
3762|/ South Georgia Lambert|0|-39,-55,-35,-53
3763|/ Portugal TM06|1|-10,36,-6,43
3764|/ Chatham Island Circuit 2000|2|-178,-45,-175,-43
3765|/ Croatia TM|0|13,42,20,47
3766|/ Croatia LCC|0|13,41,20,47
3767|/ UTM zone 33N|0|13,41,18,47
3768|/ UTM zone 34N|0|18,41,20,46
3769|/ UTM zone 20N|0|-65,32,-64,33
3770|/ Bermuda 2000 National Grid|0|-69,28,-60,36
3771|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
3772|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
3773|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
3774|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3775|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
3776|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
3777|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
3778|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3779|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
3780|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
3781|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
3782|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3783|/ Pitcairn TM 2006|0|-131,-26,-130,-25
3784|/ UTM zone 9S|0|-131,-26,-130,-25
3785|/ Mercator|1|-180,-86,180,86
3786|World Equidistant Cylindrical (Sphere)|1|-180,-90,180,90
3787|/ Slovene National Grid|47|13,45,17,47
3788|/ Auckland Islands TM 2000|2|165,-52,167,-47
3789|/ Campbell Island TM 2000|2|168,-53,170,-52
3790|/ Antipodes Islands TM 2000|2|178,-50,180,-47
3791|/ Raoul Island TM 2000|2|-180,-32,-177,-29
3793|/ Chatham Islands TM 2000|2|-178,-45,-175,-43
3794|/ Slovene National Grid|0|13,45,17,47
3795|/ Cuba Norte|7|-86,21,-76,24
3796|/ Cuba Sur|7|-79,19,-74,22
3797|/ MTQ Lambert|1|-80,44,-57,63
3798|/ MTQ Lambert|1|-80,44,-57,63
3799|/ MTQ Lambert|1|-80,44,-57,63
3800|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3801|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3802|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
3812|/ Belgian Lambert 2008|1|2,49,7,52
3814|/ Mississippi TM|1|-92,30,-88,36
3815|/ Mississippi TM|1|-92,30,-88,36
3816|/ Mississippi TM|1|-92,30,-88,36
3819|HD1909|48|16,45,23,49
3821|TWD67|48|119,21,123,26
3823|TWD97|49|114,17,124,27
3824|TWD97|48|114,17,124,27
3825|/ TM2 zone 119|1|118,18,120,25
3826|/ TM2 zone 121|1|119,20,123,27
3827|/ TM2 zone 119|1|119,23,120,24
3828|/ TM2 zone 121|1|119,21,123,26
3829|/ UTM zone 51N|0|119,21,123,26
3832|/ PDC Mercator|0|98,-60,-68,67
3833|/ Gauss-Kruger zone 2|3|9,50,12,55
3834|/ Gauss-Kruger zone 2|3|9,50,12,55
3835|/ Gauss-Kruger zone 3|3|12,45,19,55
3836|/ Gauss-Kruger zone 4|3|18,45,23,51
3837|/ 3-degree Gauss-Kruger zone 3|3|9,50,11,52
3838|/ 3-degree Gauss-Kruger zone 4|3|10,48,14,55
3839|/ 3-degree Gauss-Kruger zone 9|3|25,41,29,49
3840|/ 3-degree Gauss-Kruger zone 10|3|28,43,30,46
3841|/ 3-degree Gauss-Kruger zone 6|3|16,45,20,51
3842|/ 3-degree Gauss-Kruger zone 7|3|19,46,23,50
3843|/ 3-degree Gauss-Kruger zone 8|3|22,47,23,50
3844|/ Stereo70|3|20,43,32,49
3845|/ RT90 7.5 gon V emulation|3|10,57,13,60
3846|/ RT90 5 gon V emulation|3|11,55,16,65
3847|/ RT90 2.5 gon V emulation|3|13,55,18,68
3848|/ RT90 0 gon emulation|3|16,56,21,69
3849|/ RT90 2.5 gon O emulation|3|18,63,23,70
3850|/ RT90 5 gon O emulation|3|21,65,25,69
3851|/ NZCS2000|2|160,-56,-171,-25
3852|/ DGLC2000|2|145,-81,169,-76
3854|County ST74|11|17,58,20,61
3857|/ Pseudo-Mercator|1|-180,-86,180,86
3873|/ GK19FIN|2|19,60,20,61
3874|/ GK20FIN|2|19,59,21,61
3875|/ GK21FIN|2|20,59,22,70
3876|/ GK22FIN|2|21,59,23,70
3877|/ GK23FIN|2|22,59,24,69
3878|/ GK24FIN|2|23,59,25,69
3879|/ GK25FIN|2|24,59,26,69
3880|/ GK26FIN|2|25,60,27,70
3881|/ GK27FIN|2|26,60,28,71
3882|/ GK28FIN|2|27,60,29,71
3883|/ GK29FIN|2|28,60,30,70
3884|/ GK30FIN|2|29,61,31,68
3885|/ GK31FIN|2|30,62,32,65
3888|IGRS|49|38,29,49,38
3889|IGRS|48|38,29,49,38
3890|/ UTM zone 37N|0|38,31,42,37
3891|/ UTM zone 38N|0|42,29,48,38
3892|/ UTM zone 39N|0|48,29,49,31
3893|/ Iraq National Grid|0|38,29,49,38
3906|MGI 1901|48|13,40,24,47
3907|/ Balkans zone 5|3|13,42,17,47
3908|/ Balkans zone 6|3|16,41,20,47
3909|/ Balkans zone 7|3|19,41,23,47
3910|/ Balkans zone 8|3|22,41,24,45
3911|/ Slovenia Grid|3|13,45,17,47
3912|/ Slovene National Grid|47|13,45,17,47
3920|/ UTM zone 20N|0|-65,18,-64,19
3942|/ CC42|1|-2,41,10,44
3943|/ CC43|1|-2,42,8,45
3944|/ CC44|1|-2,42,8,45
3945|/ CC45|1|-2,44,8,46
3946|/ CC46|1|-3,45,8,47
3947|/ CC47|1|-5,46,8,48
3948|/ CC48|1|-5,47,9,49
3949|/ CC49|1|-5,48,9,50
3950|/ CC50|1|-3,49,9,52
3968|/ Virginia Lambert|1|-84,36,-75,40
3969|/ Virginia Lambert|1|-84,36,-75,40
3970|/ Virginia Lambert|1|-84,36,-75,40
3976|/ NSIDC Sea Ice Polar Stereographic South|39|-180,-90,180,-60
3978|/ Canada Atlas Lambert|0|-142,38,-40,87
3979|/ Canada Atlas Lambert|0|-142,38,-40,87
3985|/ Katanga Lambert|1|21,-14,31,-4
3986|/ Katanga Gauss zone A|1|28,-14,31,-4
3987|/ Katanga Gauss zone B|1|26,-14,30,-4
3988|/ Katanga Gauss zone C|1|24,-13,28,-4
3989|/ Katanga Gauss zone D|1|21,-12,26,-6
3991|Puerto Rico State Plane CS of 1927|10|-68,17,-65,19
3992|/ St. Croix|10|-66,17,-64,19
3993|/ Guam SPCS|1|144,13,146,14
3994|/ Mercator 41|1|155,-60,-169,-25
3995|/ Arctic Polar Stereographic|38|-180,60,180,90
3996|/ IBCAO Polar Stereographic|38|-180,60,180,90
3997|/ Dubai Local TM|0|54,24,56,26
4001|Unknown datum based upon the Airy 1830 ellipsoid|48|-180,-90,180,90
4002|Unknown datum based upon the Airy Modified 1849 ellipsoid|48|-180,-90,180,90
4003|Unknown datum based upon the Australian National Spheroid|48|-180,-90,180,90
4004|Unknown datum based upon the Bessel 1841 ellipsoid|48|-180,-90,180,90
4005|Unknown datum based upon the Bessel Modified ellipsoid|48|-180,-90,180,90
4006|Unknown datum based upon the Bessel Namibia ellipsoid|48|-180,-90,180,90
4007|Unknown datum based upon the Clarke 1858 ellipsoid|48|-180,-90,180,90
4008|Unknown datum based upon the Clarke 1866 ellipsoid|48|-180,-90,180,90
4009|Unknown datum based upon the Clarke 1866 Michigan ellipsoid|48|-180,-90,180,90
4010|Unknown datum based upon the Clarke 1880 (Benoit) ellipsoid|48|-180,-90,180,90
4011|Unknown datum based upon the Clarke 1880 (IGN) ellipsoid|48|-180,-90,180,90
4012|Unknown datum based upon the Clarke 1880 (RGS) ellipsoid|48|-180,-90,180,90
4013|Unknown datum based upon the Clarke 1880 (Arc) ellipsoid|48|-180,-90,180,90
4014|Unknown datum based upon the Clarke 1880 (SGA 1922) ellipsoid|48|-180,-90,180,90
4015|Unknown datum based upon the Everest 1830 (1937 Adjustment) ellipsoid|48|-180,-90,180,90
4016|Unknown datum based upon the Everest 1830 (1967 Definition) ellipsoid|48|-180,-90,180,90
4017|MOLDREF99|49|26,45,31,49
4018|Unknown datum based upon the Everest 1830 Modified ellipsoid|48|-180,-90,180,90
4019|Unknown datum based upon the GRS 1980 ellipsoid|48|-180,-90,180,90
4020|Unknown datum based upon the Helmert 1906 ellipsoid|48|-180,-90,180,90
4021|Unknown datum based upon the Indonesian National Spheroid|48|-180,-90,180,90
4022|Unknown datum based upon the International 1924 ellipsoid|48|-180,-90,180,90
4023|MOLDREF99|48|26,45,31,49
4024|Unknown datum based upon the Krassowsky 1940 ellipsoid|48|-180,-90,180,90
4025|Unknown datum based upon the NWL 9D ellipsoid|48|-180,-90,180,90
4026|/ Moldova TM|3|26,45,31,49
4027|Unknown datum based upon the Plessis 1817 ellipsoid|48|-180,-90,180,90
4028|Unknown datum based upon the Struve 1860 ellipsoid|48|-180,-90,180,90
4029|Unknown datum based upon the War Office ellipsoid|48|-180,-90,180,90
4030|Unknown datum based upon the WGS 84 ellipsoid|48|-180,-90,180,90
4031|Unknown datum based upon the GEM 10C ellipsoid|48|-180,-90,180,90
4032|Unknown datum based upon the OSU86F ellipsoid|48|-180,-90,180,90
4033|Unknown datum based upon the OSU91A ellipsoid|48|-180,-90,180,90
4034|Unknown datum based upon the Clarke 1880 ellipsoid|48|-180,-90,180,90
4035|Unknown datum based upon the Authalic Sphere|50|-180,-90,180,90
4036|Unknown datum based upon the GRS 1967 ellipsoid|48|-180,-90,180,90
4037|/ TMzn35N|2|26,45,30,49
4038|/ TMzn36N|2|30,46,31,47
4040|RGRDC 2005|49|11,-14,30,-3
4041|Unknown datum based upon the Average Terrestrial System 1977 ellipsoid|48|-180,-90,180,90
4042|Unknown datum based upon the Everest (1830 Definition) ellipsoid|48|-180,-90,180,90
4043|Unknown datum based upon the WGS 72 ellipsoid|48|-180,-90,180,90
4044|Unknown datum based upon the Everest 1830 (1962 Definition) ellipsoid|48|-180,-90,180,90
4045|Unknown datum based upon the Everest 1830 (1975 Definition) ellipsoid|48|-180,-90,180,90
4046|RGRDC 2005|48|11,-14,30,-3
4047|Unspecified datum based upon the GRS 1980 Authalic Sphere|48|-180,-90,180,90
4048|/ Congo TM zone 12|1|11,-7,13,-4
4049|/ Congo TM zone 14|1|13,-6,16,-4
4050|/ Congo TM zone 16|1|15,-8,17,-3
4051|/ Congo TM zone 18|1|17,-9,19,-3
4052|Unspecified datum based upon the Clarke 1866 Authalic Sphere|48|-180,-90,180,90
4053|Unspecified datum based upon the International 1924 Authalic Sphere|48|-180,-90,180,90
4054|Unspecified datum based upon the Hughes 1980 ellipsoid|48|-180,-90,180,90
4055|Popular Visualisation CRS|48|-180,-90,180,90
4056|/ Congo TM zone 20|1|19,-8,21,-3
4057|/ Congo TM zone 22|1|21,-12,24,-4
4058|/ Congo TM zone 24|1|23,-12,25,-4
4059|/ Congo TM zone 26|1|25,-12,27,-4
4060|/ Congo TM zone 28|1|27,-14,29,-6
4061|/ UTM zone 33S|1|12,-9,19,-3
4062|/ UTM zone 34S|1|18,-12,24,-3
4063|/ UTM zone 35S|1|24,-14,30,-4
4071|/ UTM zone 23S|0|-49,-16,-47,-15
4074|SREF98|49|18,42,24,47
4075|SREF98|48|18,42,24,47
4080|REGCAN95|49|-22,24,-11,33
4081|REGCAN95|48|-22,24,-11,33
4082|/ UTM zone 27N|0|-22,24,-18,32
4083|/ UTM zone 28N|0|-18,25,-11,33
4087|/ World Equidistant Cylindrical|1|-180,-90,180,90
4088|World Equidistant Cylindrical (Sphere)|1|-180,-90,180,90
4093|/ DKTM1|0|8,54,10,58
4094|/ DKTM2|0|9,54,12,58
4095|/ DKTM3|0|10,54,13,57
4096|/ DKTM4|0|14,54,16,56
4120|Greek|48|19,34,29,42
4121|GGRS87|48|19,34,29,42
4122|ATS77|48|-70,43,-59,49
4123|KKJ|48|19,59,32,71
4124|RT90|48|10,54,25,70
4125|Samboja|50|116,-2,118,0
4126|LKS94 (ETRS89)|50|19,53,27,57
4127|Tete|48|30,-27,41,-10
4128|Madzansua|48|30,-18,36,-14
4129|Observatario|48|31,-27,36,-19
4130|Moznet|48|30,-28,44,-10
4131|Indian 1960|48|102,7,110,24
4132|FD58|48|47,26,54,34
4133|EST92|48|21,57,29,60
4134|PSD93|48|51,16,60,27
4135|Old Hawaiian|48|-161,18,-154,23
4136|St. Lawrence Island|48|-172,62,-168,64
4137|St. Paul Island|48|-171,57,-170,58
4138|St. George Island|48|-170,56,-169,57
4139|Puerto Rico|48|-68,17,-64,19
4140|NAD83(CSRS98)|50|-120,44,-57,63
4141|Israel 1993|48|34,29,36,34
4142|Locodjo 1965|48|-9,1,-2,11
4143|Abidjan 1987|48|-9,1,-2,11
4144|Kalianpur 1937|48|60,8,102,38
4145|Kalianpur 1962|48|60,21,78,38
4146|Kalianpur 1975|48|68,8,98,36
4147|Hanoi 1972|48|102,8,110,24
4148|Hartebeesthoek94|48|13,-51,43,-22
4149|CH1903|48|5,45,11,48
4150|CH1903+|48|5,45,11,48
4151|CHTRS95|48|5,45,11,48
4152|NAD83(HARN)|48|144,-15,-64,72
4153|Rassadiran|48|52,27,53,28
4154|ED50(ED77)|48|44,23,64,40
4155|Dabola 1981|48|-16,7,-7,13
4156|S-JTSK|48|12,47,23,52
4157|Mount Dillon|48|-61,11,-60,12
4158|Naparima 1955|48|-62,9,-60,11
4159|ELD79|48|9,19,27,36
4160|Chos Malal 1914|48|-73,-44,-65,-31
4161|Pampa del Castillo|48|-74,-51,-65,-42
4162|Korean 1985|48|124,33,132,39
4163|Yemen NGN96|48|41,8,58,19
4164|South Yemen|48|43,12,54,19
4165|Bissau|48|-17,10,-13,13
4166|Korean 1995|48|124,33,132,39
4167|NZGD2000|48|160,-56,-171,-25
4168|Accra|48|-4,1,3,12
4169|American Samoa 1962|48|-171,-15,-169,-14
4170|SIRGAS 1995|48|-114,-60,-26,17
4171|RGF93 v1|48|-10,41,11,52
4172|POSGAR|50|-74,-59,-52,-21
4173|IRENET95|48|-11,51,-5,56
4174|Sierra Leone 1924|48|-14,8,-13,9
4175|Sierra Leone 1968|48|-14,6,-10,10
4176|Australian Antarctic|48|45,-90,160,-60
4178|Pulkovo 1942(83)|48|9,41,29,55
4179|Pulkovo 1942(58)|48|9,39,32,55
4180|EST97|48|20,57,29,60
4181|LUREF|48|5,49,7,51
4182|Azores Occidental 1939|48|-32,39,-31,40
4183|Azores Central 1948|48|-29,38,-26,40
4184|Azores Oriental 1940|48|-26,36,-24,38
4185|Madeira 1936|50|-18,32,-16,34
4188|OSNI 1952|48|-9,53,-5,56
4189|REGVEN|48|-74,0,-58,17
4190|POSGAR 98|48|-74,-59,-52,-21
4191|Albanian 1987|48|19,39,22,43
4192|Douala 1948|48|8,2,11,5
4193|Manoca 1962|48|8,2,11,5
4194|Qoornoq 1927|48|-74,59,-42,79
4195|Scoresbysund 1952|48|-30,68,-19,75
4196|Ammassalik 1958|48|-39,65,-36,66
4197|Garoua|48|12,8,15,10
4198|Kousseri|48|14,11,16,13
4199|Egypt 1930|48|24,21,37,32
4200|Pulkovo 1995|48|18,39,-168,86
4201|Adindan|48|21,3,48,23
4202|AGD66|48|109,-48,164,-1
4203|AGD84|48|109,-39,154,-9
4204|Ain el Abd|48|34,16,56,33
4205|Afgooye|48|40,-2,52,13
4206|Agadez|48|0,11,16,24
4207|Lisbon|48|-10,36,-6,43
4208|Aratu|48|-54,-36,-26,5
4209|Arc 1950|48|19,-27,36,-8
4210|Arc 1960|48|28,-12,42,5
4211|Batavia|48|95,-9,118,6
4212|Barbados 1938|48|-60,13,-59,14
4213|Beduaram|48|7,12,15,17
4214|Beijing 1954|48|73,16,135,54
4215|BD50|48|2,49,7,52
4216|Bermuda 1957|48|-65,32,-64,33
4217|/ BLM 59N (ftUS)|10|167,49,175,57
4218|Bogota 1975|48|-80,-5,-66,14
4219|Bukit Rimpah|48|105,-4,109,-1
4220|Camacupa 1948|48|8,-19,25,-5
4221|Campo Inchauspe|48|-74,-55,-53,-21
4222|Cape|48|16,-35,33,-17
4223|Carthage|48|7,30,14,39
4224|Chua|48|-63,-32,-47,-15
4225|Corrego Alegre 1970-72|48|-59,-34,-34,-2
4226|Cote d'Ivoire|50|-9,1,-2,11
4227|Deir ez Zor|48|35,32,43,38
4228|Douala|50|8,1,17,14
4229|Egypt 1907|48|24,21,38,34
4230|ED50|48|-17,25,49,85
4231|ED87|48|-11,34,39,85
4232|Fahud|48|51,16,60,27
4233|Gandajika 1970|48|69,-4,78,9
4234|Garoua|50|8,1,17,14
4235|Guyane Francaise|50|-55,2,-49,9
4236|Hu Tzu Shan 1950|48|119,21,123,26
4237|HD72|48|16,45,23,49
4238|ID74|48|95,-11,142,6
4239|Indian 1954|48|92,5,106,29
4240|Indian 1975|48|97,5,106,21
4241|Jamaica 1875|48|-79,17,-76,19
4242|JAD69|48|-79,17,-76,19
4243|Kalianpur 1880|48|60,8,102,38
4244|Kandawala|48|79,5,82,10
4245|Kertau 1968|48|99,1,106,8
4246|KOC|48|46,28,49,31
4247|La Canoa|48|-74,0,-59,13
4248|PSAD56|48|-82,-44,-47,13
4249|Lake|48|-73,8,-70,12
4250|Leigon|48|-4,1,3,12
4251|Liberia 1964|48|-12,4,-7,9
4252|Lome|48|-1,2,3,12
4253|Luzon 1911|48|116,4,127,20
4254|Hito XVIII 1963|48|-75,-56,-63,-51
4255|Herat North|48|60,29,75,39
4256|Mahe 1971|48|55,-5,56,-4
4257|Makassar|48|118,-7,121,-1
4258|ETRS89|48|-17,33,39,85
4259|Malongo 1987|48|10,-7,13,-5
4260|Manoca|50|8,1,17,14
4261|Merchich|48|-18,20,-1,36
4262|Massawa|48|36,12,44,19
4263|Minna|48|2,1,15,14
4264|Mhast|48|10,-7,14,-4
4265|Monte Mario|48|5,34,19,48
4266|M'poraloko|48|7,-7,15,3
4267|NAD27|48|167,7,-47,84
4268|NAD27 Michigan|48|-91,41,-82,49
4269|NAD83|48|167,14,-40,87
4270|Nahrwan 1967|48|50,22,58,28
4271|Naparima 1972|48|-61,11,-60,12
4272|NZGD49|48|165,-48,180,-33
4273|NGO 1948|48|4,57,32,72
4274|Datum 73|48|-10,36,-6,43
4275|NTF|48|-5,41,10,52
4276|NSWC 9Z-2|48|-180,-90,180,90
4277|OSGB36|48|-10,49,3,62
4278|OSGB70|48|-9,49,2,61
4279|OS(SN)80|48|-11,49,2,61
4280|Padang|48|95,-6,107,6
4281|Palestine 1923|48|34,29,40,34
4282|Pointe Noire|48|8,-7,19,4
4283|GDA94|48|93,-61,174,-8
4284|Pulkovo 1942|48|19,35,-168,82
4285|Qatar 1974|48|50,24,54,28
4286|Qatar 1948|48|50,24,52,27
4287|Qornoq|50|-75,56,8,88
4288|Loma Quintana|48|-74,7,-59,13
4289|Amersfoort|48|3,50,8,54
4291|SAD69|50|-92,-56,-25,13
4292|Sapper Hill 1943|48|-62,-53,-57,-50
4293|Schwarzeck|48|8,-31,26,-16
4294|Segora|50|114,-5,118,0
4295|Serindung|48|108,0,110,3
4297|Tananarive|48|42,-27,52,-11
4298|Timbalai 1948|48|109,0,120,8
4299|TM65|48|-11,51,-5,56
4300|TM75|48|-11,51,-5,56
4301|Tokyo|48|122,20,155,46
4302|Trinidad 1903|48|-63,9,-60,12
4303|TC(1948)|48|51,22,57,26
4304|Voirol 1875|48|-3,31,10,38
4306|Bern 1938|48|5,45,11,48
4307|Nord Sahara 1959|48|-9,18,12,39
4308|RT38|48|10,55,25,70
4309|Yacare|48|-59,-35,-53,-30
4310|Yoff|48|-21,10,-11,17
4311|Zanderij|48|-59,1,-52,10
4312|MGI|48|9,46,18,50
4313|BD72|48|2,49,7,52
4314|DHDN|48|5,47,14,56
4315|Conakry 1905|48|-16,7,-7,13
4316|Dealul Piscului 1930|48|20,43,30,49
4317|Dealul Piscului 1970|48|20,43,32,49
4318|NGN|48|46,28,49,31
4319|KUDAMS|48|47,29,49,30
4322|WGS 72|48|-180,-90,180,90
4324|WGS 72BE|48|-180,-90,180,90
4326|WGS 84|48|-180,-90,180,90
4327|WGS 84 (geographic 3D)|51|-180,-90,180,90
4329|WGS 84 (3D)|51|-180,-90,180,90
4339|Australian Antarctic (3D)|51|45,-90,160,-60
4341|EST97 (3D)|51|20,57,29,60
4343|CHTRF95 (3D)|51|5,45,11,48
4345|ETRS89 (3D)|51|-17,33,39,85
4347|GDA94 (3D)|49|109,-48,164,-8
4349|Hartebeesthoek94 (3D)|51|13,-51,43,-22
4351|IRENET95 (3D)|51|-11,51,-5,56
4353|JGD2000 (3D)|51|122,17,158,47
4355|LKS94 (ETRS89) (3D)|51|19,53,27,57
4357|Moznet (3D)|51|30,-28,44,-10
4359|NAD83(CSRS) (3D)|51|-140,41,-52,60
4361|NAD83(HARN) (3D)|51|144,-15,-64,72
4363|NZGD2000 (3D)|51|160,-56,-171,-25
4365|POSGAR 98 (3D)|51|-74,-59,-52,-21
4367|REGVEN (3D)|51|-74,0,-58,17
4369|RGF93 (3D)|51|-10,41,11,52
4371|RGFG95 (3D)|51|-55,2,-49,9
4373|RGR92 (3D)|51|37,-26,59,-10
4375|SIRGAS (3D)|51|-82,-57,-34,13
4377|SWEREF99 (3D)|51|10,54,25,70
4379|Yemen NGN96 (3D)|51|41,8,58,19
4381|RGNC 1991 (3D)|51|156,-27,175,-14
4383|RRAF 1991 (3D)|51|-64,14,-57,19
4386|ISN93 (3D)|51|-31,59,-5,70
4388|LKS92 (3D)|51|19,55,29,59
4390|/ Johor Grid|0|102,1,105,3
4391|/ Sembilan and Melaka Grid|0|101,2,103,4
4392|/ Pahang Grid|0|101,2,104,5
4393|/ Selangor Grid|0|100,2,102,4
4394|/ Terengganu Grid|0|102,3,104,6
4395|/ Pinang Grid|0|100,5,101,6
4396|/ Kedah and Perlis Grid|0|99,5,102,7
4397|/ Perak Revised Grid|0|100,3,102,6
4398|/ Kelantan Grid|0|101,4,103,7
4399|/ BLM 59N (ftUS)|10|167,49,175,57
4400|/ BLM 60N (ftUS)|10|174,47,180,57
4401|/ BLM 1N (ftUS)|10|-180,47,-173,64
4402|/ BLM 2N (ftUS)|10|-174,48,-167,74
4403|/ BLM 3N (ftUS)|10|-168,49,-161,75
4404|/ BLM 4N (ftUS)|10|-162,50,-155,75
4405|/ BLM 5N (ftUS)|10|-156,52,-149,75
4406|/ BLM 6N (ftUS)|10|-150,54,-143,75
4407|/ BLM 7N (ftUS)|10|-144,53,-137,74
4408|/ BLM 8N (ftUS)|10|-138,53,-131,74
4409|/ BLM 9N (ftUS)|10|-132,35,-126,57
4410|/ BLM 10N (ftUS)|10|-126,30,-119,50
4411|/ BLM 11N (ftUS)|10|-120,30,-114,50
4412|/ BLM 12N (ftUS)|10|-114,31,-108,50
4413|/ BLM 13N (ftUS)|10|-108,28,-102,50
4414|/ Guam Map Grid|1|144,13,146,14
4415|/ Katanga Lambert|1|21,-14,31,-4
4417|/ 3-degree Gauss-Kruger zone 7|3|19,46,23,50
4418|/ BLM 18N (ftUS)|10|-78,28,-72,46
4419|/ BLM 19N (ftUS)|10|-72,33,-65,48
4420|/ BLM 60N (ftUS)|10|174,47,180,57
4421|/ BLM 1N (ftUS)|10|-180,47,-173,64
4422|/ BLM 2N (ftUS)|10|-174,48,-167,74
4423|/ BLM 3N (ftUS)|10|-168,49,-161,75
4424|/ BLM 4N (ftUS)|10|-162,50,-155,75
4425|/ BLM 5N (ftUS)|10|-156,52,-149,75
4426|/ BLM 6N (ftUS)|10|-150,54,-143,75
4427|/ BLM 7N (ftUS)|10|-144,53,-137,74
4428|/ BLM 8N (ftUS)|10|-138,53,-131,74
4429|/ BLM 9N (ftUS)|10|-132,35,-126,57
4430|/ BLM 10N (ftUS)|10|-126,30,-119,50
4431|/ BLM 11N (ftUS)|10|-120,30,-114,50
4432|/ BLM 12N (ftUS)|10|-114,31,-108,50
4433|/ BLM 13N (ftUS)|10|-108,28,-102,50
4434|/ 3-degree Gauss-Kruger zone 8|3|22,47,23,50
4437|/ Puerto Rico and Virgin Is.|1|-68,17,-64,19
4438|/ BLM 18N (ftUS)|10|-78,28,-72,46
4439|/ BLM 19N (ftUS)|10|-72,33,-65,48
4455|/ Pennsylvania South|10|-81,39,-74,42
4456|/ New York Long Island|10|-75,40,-71,42
4457|/ South Dakota North (ftUS)|10|-105,44,-96,46
4462|/ Australian Centre for Remote Sensing Lambert|0|112,-44,154,-9
4463|RGSPM06|48|-58,43,-55,48
4466|RGSPM06|49|-58,43,-55,48
4467|/ UTM zone 21N|0|-58,43,-55,48
4469|RGM04|49|43,-15,47,-11
4470|RGM04|48|43,-15,47,-11
4471|/ UTM zone 38S|0|43,-15,47,-11
4472|Cadastre 1997|49|44,-14,46,-12
4474|Cadastre 1997 / UTM zone 38S|0|44,-14,46,-12
4475|Cadastre 1997|48|44,-14,46,-12
4480|China Geodetic Coordinate System 2000|49|73,16,135,54
4482|Mexico ITRF92|49|-123,12,-84,33
4483|Mexico ITRF92|48|-123,12,-84,33
4484|/ UTM zone 11N|0|-123,15,-114,33
4485|/ UTM zone 12N|0|-114,15,-108,33
4486|/ UTM zone 13N|0|-108,14,-102,32
4487|/ UTM zone 14N|0|-102,12,-96,30
4488|/ UTM zone 15N|0|-96,12,-90,26
4489|/ UTM zone 16N|0|-90,17,-84,26
4490|China Geodetic Coordinate System 2000|48|73,16,135,54
4491|CGCS2000 / Gauss-Kruger zone 13|3|73,35,79,42
4492|CGCS2000 / Gauss-Kruger zone 14|3|77,29,84,48
4493|CGCS2000 / Gauss-Kruger zone 15|3|84,27,90,50
4494|CGCS2000 / Gauss-Kruger zone 16|3|90,27,97,48
4495|CGCS2000 / Gauss-Kruger zone 17|3|96,21,103,44
4496|CGCS2000 / Gauss-Kruger zone 18|3|102,17,108,43
4497|CGCS2000 / Gauss-Kruger zone 19|3|108,16,114,46
4498|CGCS2000 / Gauss-Kruger zone 20|3|114,19,120,52
4499|CGCS2000 / Gauss-Kruger zone 21|3|120,24,126,54
4500|CGCS2000 / Gauss-Kruger zone 22|3|126,29,132,53
4501|CGCS2000 / Gauss-Kruger zone 23|3|132,45,135,49
4502|CGCS2000 / Gauss-Kruger CM 75E|3|73,35,79,42
4503|CGCS2000 / Gauss-Kruger CM 81E|3|77,29,84,48
4504|CGCS2000 / Gauss-Kruger CM 87E|3|84,27,90,50
4505|CGCS2000 / Gauss-Kruger CM 93E|3|90,27,97,48
4506|CGCS2000 / Gauss-Kruger CM 99E|3|96,21,103,44
4507|CGCS2000 / Gauss-Kruger CM 105E|3|102,17,108,43
4508|CGCS2000 / Gauss-Kruger CM 111E|3|108,16,114,46
4509|CGCS2000 / Gauss-Kruger CM 117E|3|114,19,120,52
4510|CGCS2000 / Gauss-Kruger CM 123E|3|120,24,126,54
4511|CGCS2000 / Gauss-Kruger CM 129E|3|126,29,132,53
4512|CGCS2000 / Gauss-Kruger CM 135E|3|132,45,135,49
4513|CGCS2000 / 3-degree Gauss-Kruger zone 25|3|73,35,77,41
4514|CGCS2000 / 3-degree Gauss-Kruger zone 26|3|76,31,80,42
4515|CGCS2000 / 3-degree Gauss-Kruger zone 27|3|79,29,83,46
4516|CGCS2000 / 3-degree Gauss-Kruger zone 28|3|82,28,86,48
4517|CGCS2000 / 3-degree Gauss-Kruger zone 29|3|85,27,89,50
4518|CGCS2000 / 3-degree Gauss-Kruger zone 30|3|88,27,92,49
4519|CGCS2000 / 3-degree Gauss-Kruger zone 31|3|91,27,95,46
4520|CGCS2000 / 3-degree Gauss-Kruger zone 32|3|94,28,98,45
4521|CGCS2000 / 3-degree Gauss-Kruger zone 33|3|97,21,101,43
4522|CGCS2000 / 3-degree Gauss-Kruger zone 34|3|100,21,104,43
4523|CGCS2000 / 3-degree Gauss-Kruger zone 35|3|103,22,107,43
4524|CGCS2000 / 3-degree Gauss-Kruger zone 36|3|106,18,110,43
4525|CGCS2000 / 3-degree Gauss-Kruger zone 37|3|109,18,113,46
4526|CGCS2000 / 3-degree Gauss-Kruger zone 38|3|112,21,116,46
4527|CGCS2000 / 3-degree Gauss-Kruger zone 39|3|115,22,119,50
4528|CGCS2000 / 3-degree Gauss-Kruger zone 40|3|118,24,122,54
4529|CGCS2000 / 3-degree Gauss-Kruger zone 41|3|121,28,125,54
4530|CGCS2000 / 3-degree Gauss-Kruger zone 42|3|124,40,128,54
4531|CGCS2000 / 3-degree Gauss-Kruger zone 43|3|127,41,131,51
4532|CGCS2000 / 3-degree Gauss-Kruger zone 44|3|130,42,134,49
4533|CGCS2000 / 3-degree Gauss-Kruger zone 45|3|133,45,135,49
4534|CGCS2000 / 3-degree Gauss-Kruger CM 75E|3|73,35,77,41
4535|CGCS2000 / 3-degree Gauss-Kruger CM 78E|3|76,31,80,42
4536|CGCS2000 / 3-degree Gauss-Kruger CM 81E|3|79,29,83,46
4537|CGCS2000 / 3-degree Gauss-Kruger CM 84E|3|82,28,86,48
4538|CGCS2000 / 3-degree Gauss-Kruger CM 87E|3|85,27,89,50
4539|CGCS2000 / 3-degree Gauss-Kruger CM 90E|3|88,27,92,49
4540|CGCS2000 / 3-degree Gauss-Kruger CM 93E|3|91,27,95,46
4541|CGCS2000 / 3-degree Gauss-Kruger CM 96E|3|94,28,98,45
4542|CGCS2000 / 3-degree Gauss-Kruger CM 99E|3|97,21,101,43
4543|CGCS2000 / 3-degree Gauss-Kruger CM 102E|3|100,21,104,43
4544|CGCS2000 / 3-degree Gauss-Kruger CM 105E|3|103,22,107,43
4545|CGCS2000 / 3-degree Gauss-Kruger CM 108E|3|106,18,110,43
4546|CGCS2000 / 3-degree Gauss-Kruger CM 111E|3|109,18,113,46
4547|CGCS2000 / 3-degree Gauss-Kruger CM 114E|3|112,21,116,46
4548|CGCS2000 / 3-degree Gauss-Kruger CM 117E|3|115,22,119,50
4549|CGCS2000 / 3-degree Gauss-Kruger CM 120E|3|118,24,122,54
4550|CGCS2000 / 3-degree Gauss-Kruger CM 123E|3|121,28,125,54
4551|CGCS2000 / 3-degree Gauss-Kruger CM 126E|3|124,40,128,54
4552|CGCS2000 / 3-degree Gauss-Kruger CM 129E|3|127,41,131,51
4553|CGCS2000 / 3-degree Gauss-Kruger CM 132E|3|130,42,134,49
4554|CGCS2000 / 3-degree Gauss-Kruger CM 135E|3|133,45,135,49
4555|New Beijing|48|73,18,135,54
4557|RRAF 1991|49|-64,14,-57,19
4558|RRAF 1991|48|-64,14,-57,19
4559|/ UTM zone 20N|0|-64,14,-60,19
4568|/ Gauss-Kruger zone 13|3|73,35,79,42
4569|/ Gauss-Kruger zone 14|3|77,29,84,48
4570|/ Gauss-Kruger zone 15|3|84,27,90,50
4571|/ Gauss-Kruger zone 16|3|90,27,97,48
4572|/ Gauss-Kruger zone 17|3|96,21,103,44
4573|/ Gauss-Kruger zone 18|3|102,21,108,43
4574|/ Gauss-Kruger zone 19|3|108,18,114,46
4575|/ Gauss-Kruger zone 20|3|114,22,120,52
4576|/ Gauss-Kruger zone 21|3|120,26,126,54
4577|/ Gauss-Kruger zone 22|3|126,40,132,53
4578|/ Gauss-Kruger zone 23|3|132,45,135,49
4579|/ Gauss-Kruger CM 75E|3|73,35,79,42
4580|/ Gauss-Kruger CM 81E|3|77,29,84,48
4581|/ Gauss-Kruger CM 87E|3|84,27,90,50
4582|/ Gauss-Kruger CM 93E|3|90,27,97,48
4583|/ Gauss-Kruger CM 99E|3|96,21,103,44
4584|/ Gauss-Kruger CM 105E|3|102,21,108,43
4585|/ Gauss-Kruger CM 111E|3|108,18,114,46
4586|/ Gauss-Kruger CM 117E|3|114,22,120,52
4587|/ Gauss-Kruger CM 123E|3|120,26,126,54
4588|/ Gauss-Kruger CM 129E|3|126,40,132,53
4589|/ Gauss-Kruger CM 135E|3|132,45,135,49
4600|Anguilla 1957|48|-64,18,-62,19
4601|Antigua 1943|48|-62,16,-61,18
4602|Dominica 1945|48|-62,15,-61,16
4603|Grenada 1953|48|-62,11,-61,13
4604|Montserrat 1958|48|-63,16,-62,17
4605|St. Kitts 1955|48|-63,17,-62,18
4606|St. Lucia 1955|48|-62,13,-60,15
4607|St. Vincent 1945|48|-62,12,-61,14
4608|NAD27(76)|48|-96,41,-74,57
4609|NAD27(CGQ77)|48|-80,44,-57,63
4610|Xian 1980|48|73,18,135,54
4611|Hong Kong 1980|48|113,22,115,23
4612|JGD2000|48|122,17,158,47
4613|Segara|48|114,-5,120,5
4614|QND95|48|50,24,52,27
4615|Porto Santo|48|-18,32,-16,34
4616|Selvagem Grande|48|-17,29,-15,31
4617|NAD83(CSRS)|48|-142,38,-40,87
4618|SAD69|48|-92,-56,-25,13
4619|SWEREF99|48|10,54,25,70
4620|Point 58|48|-18,10,31,16
4621|Fort Marigot|48|-64,17,-62,19
4622|Guadeloupe 1948|48|-62,15,-60,17
4623|CSG67|48|-55,3,-51,6
4624|RGFG95|48|-55,2,-49,9
4625|Martinique 1938|48|-62,14,-60,15
4626|Reunion 1947|48|55,-22,56,-20
4627|RGR92|48|51,-25,59,-18
4628|Tahiti 52|48|-150,-18,-149,-17
4629|Tahaa 54|48|-152,-17,-150,-16
4630|IGN72 Nuku Hiva|48|-141,-10,-139,-8
4631|K0 1949|48|68,-50,71,-48
4632|Combani 1950|48|44,-14,46,-12
4633|IGN56 Lifou|48|166,-22,168,-20
4634|IGN72 Grand Terre|50|163,-23,168,-20
4635|ST87 Ouvea|48|166,-21,167,-20
4636|Petrels 1972|48|139,-67,142,-66
4637|Perroud 1950|48|136,-68,142,-65
4638|Saint Pierre et Miquelon 1950|48|-57,46,-56,48
4639|MOP78|48|-177,-14,-176,-13
4640|RRAF 1991|48|-64,14,-57,19
4641|IGN53 Mare|48|167,-22,169,-21
4642|ST84 Ile des Pins|48|167,-23,168,-22
4643|ST71 Belep|48|163,-20,164,-19
4644|NEA74 Noumea|48|166,-23,167,-22
4645|RGNC 1991|48|156,-27,175,-14
4646|Grand Comoros|48|43,-12,44,-11
4647|/ UTM zone 32N (zE-N)|0|6,47,13,56
4652|/ 3-degree Gauss-Kruger zone 25|3|73,35,77,41
4653|/ 3-degree Gauss-Kruger zone 26|3|76,31,80,42
4654|/ 3-degree Gauss-Kruger zone 27|3|79,29,83,46
4655|/ 3-degree Gauss-Kruger zone 28|3|82,28,86,48
4656|/ 3-degree Gauss-Kruger zone 29|3|85,27,89,50
4657|Reykjavik 1900|48|-25,63,-13,67
4658|Hjorsey 1955|48|-25,63,-13,67
4659|ISN93|48|-31,59,-5,70
4660|Helle 1954|48|-10,70,-7,72
4661|LKS-92|48|19,55,29,59
4662|IGN72 Grande Terre|48|163,-23,168,-20
4663|Porto Santo 1995|48|-18,32,-16,34
4664|Azores Oriental 1995|48|-26,36,-24,38
4665|Azores Central 1995|48|-29,38,-26,40
4666|Lisbon 1890|48|-10,36,-6,43
4667|IKBD-92|48|46,29,49,31
4668|ED79|48|-11,34,39,85
4669|LKS94|48|19,53,27,57
4670|IGM95|48|5,34,19,48
4671|Voirol 1879|48|-3,31,10,38
4672|Chatham Islands 1971|48|-178,-45,-175,-43
4673|Chatham Islands 1979|48|-178,-45,-175,-43
4674|SIRGAS 2000|48|-123,-60,-25,33
4675|Guam 1963|48|144,13,147,21
4676|Vientiane 1982|48|100,13,108,23
4677|Lao 1993|48|100,13,108,23
4678|Lao 1997|48|100,13,108,23
4679|Jouik 1961|48|-18,19,-15,22
4680|Nouakchott 1965|48|-17,16,-15,20
4681|Mauritania 1999|48|-21,14,-4,28
4682|Gulshan 303|48|88,18,93,27
4683|PRS92|48|116,3,130,23
4684|Gan 1970|48|72,-1,74,8
4685|Gandajika|48|11,-14,32,6
4686|MAGNA-SIRGAS|48|-85,-5,-66,16
4687|RGPF|48|-159,-32,-131,-4
4688|Fatu Iva 72|48|-139,-11,-138,-10
4689|IGN63 Hiva Oa|48|-140,-11,-138,-9
4690|Tahiti 79|48|-150,-18,-149,-17
4691|Moorea 87|48|-150,-18,-149,-17
4692|Maupiti 83|48|-153,-17,-152,-16
4693|Nakhl-e Ghanem|48|51,27,54,29
4694|POSGAR 94|48|-74,-59,-52,-21
4695|Katanga 1955|48|21,-14,31,-4
4696|Kasai 1953|48|21,-8,27,-5
4697|IGC 1962 6th Parallel South|48|12,-8,30,-3
4698|IGN 1962 Kerguelen|48|68,-50,71,-48
4699|Le Pouce 1934|48|57,-21,58,-19
4700|IGN Astro 1960|48|-18,14,-4,28
4701|IGCB 1955|48|12,-7,17,-4
4702|Mauritania 1999|48|-21,14,-4,28
4703|Mhast 1951|48|10,-7,14,-4
4704|Mhast (onshore)|48|10,-7,14,-4
4705|Mhast (offshore)|48|10,-7,13,-5
4706|Egypt Gulf of Suez S-650 TL|48|32,27,35,31
4707|Tern Island 1961|48|-167,23,-166,24
4708|Cocos Islands 1965|48|96,-13,97,-11
4709|Iwo Jima 1945|48|141,24,142,25
4710|Astro DOS 71|48|-6,-17,-5,-15
4711|Marcus Island 1952|48|153,24,155,25
4712|Ascension Island 1958|48|-15,-9,-14,-7
4713|Ayabelle Lighthouse|48|41,10,45,13
4714|Bellevue|48|168,-21,170,-17
4715|Camp Area Astro|48|165,-78,168,-77
4716|Phoenix Islands 1966|48|-175,-5,-170,-2
4717|Cape Canaveral|48|-83,20,-72,31
4718|Solomon 1968|48|155,-11,163,-6
4719|Easter Island 1967|48|-110,-28,-109,-27
4720|Fiji 1986|48|176,-21,-178,-12
4721|Fiji 1956|48|176,-20,-179,-16
4722|South Georgia 1968|48|-39,-55,-35,-53
4723|GCGD59|48|-82,19,-81,20
4724|Diego Garcia 1969|48|72,-8,73,-7
4725|Johnston Island 1961|48|-170,16,-169,17
4726|SIGD61|48|-81,19,-79,20
4727|Midway 1961|48|-178,28,-177,29
4728|PN84|48|-19,27,-16,29
4729|Pitcairn 1967|48|-131,-26,-130,-25
4730|Santo 1965|48|166,-18,169,-14
4731|Viti Levu 1916|48|177,-19,179,-17
4732|Marshall Islands 1960|48|162,8,168,20
4733|Wake Island 1952|48|166,19,167,20
4734|Tristan 1968|48|-13,-41,-9,-37
4735|Kusaie 1951|48|162,5,164,6
4736|Deception Island|48|-61,-64,-60,-62
4737|KGD2002|48|122,28,135,41
4738|Hong Kong 1963|48|113,22,115,23
4739|Hong Kong 1963(67)|48|113,22,115,23
4740|PZ-90|48|-180,-90,180,90
4741|FD54|48|-8,61,-6,63
4742|GDM2000|48|98,0,120,8
4743|Karbala 1979|48|38,29,49,38
4744|Nahrwan 1934|48|38,29,52,38
4745|RD/83|48|11,50,16,52
4746|PD/83|48|9,50,13,52
4747|GR96|48|-75,56,8,88
4748|Vanua Levu 1915|48|178,-18,-179,-16
4749|RGNC91-93|48|156,-27,175,-14
4750|ST87 Ouvea|48|166,-21,167,-20
4751|Kertau (RSO)|48|99,1,105,7
4752|Viti Levu 1912|48|177,-19,179,-17
4753|fk89|48|-8,61,-6,63
4754|LGD2006|48|9,19,27,36
4755|DGN95|48|92,-14,142,8
4756|VN-2000|48|102,8,110,24
4757|SVY21|48|103,1,105,2
4758|JAD2001|48|-81,14,-74,20
4759|NAD83(NSRS2007)|48|167,14,-63,75
4760|WGS 66|48|-180,-90,180,90
4761|HTRS96|48|13,41,20,47
4762|BDA2000|48|-69,28,-60,36
4763|Pitcairn 2006|48|-131,-26,-130,-25
4764|RSRGD2000|48|144,-90,-144,-59
4765|Slovenia 1996|48|13,45,17,47
4766|/ 3-degree Gauss-Kruger zone 30|3|88,27,92,49
4767|/ 3-degree Gauss-Kruger zone 31|3|91,27,95,46
4768|/ 3-degree Gauss-Kruger zone 32|3|94,28,98,45
4769|/ 3-degree Gauss-Kruger zone 33|3|97,21,101,43
4770|/ 3-degree Gauss-Kruger zone 34|3|100,21,104,43
4771|/ 3-degree Gauss-Kruger zone 35|3|103,22,107,43
4772|/ 3-degree Gauss-Kruger zone 36|3|106,18,110,43
4773|/ 3-degree Gauss-Kruger zone 37|3|109,18,113,46
4774|/ 3-degree Gauss-Kruger zone 38|3|112,21,116,46
4775|/ 3-degree Gauss-Kruger zone 39|3|115,22,119,50
4776|/ 3-degree Gauss-Kruger zone 40|3|118,24,122,54
4777|/ 3-degree Gauss-Kruger zone 41|3|121,28,125,54
4778|/ 3-degree Gauss-Kruger zone 42|3|124,40,128,54
4779|/ 3-degree Gauss-Kruger zone 43|3|127,41,131,51
4780|/ 3-degree Gauss-Kruger zone 44|3|130,42,134,49
4781|/ 3-degree Gauss-Kruger zone 45|3|133,45,135,49
4782|/ 3-degree Gauss-Kruger CM 75E|3|73,35,77,41
4783|/ 3-degree Gauss-Kruger CM 78E|3|76,31,80,42
4784|/ 3-degree Gauss-Kruger CM 81E|3|79,29,83,46
4785|/ 3-degree Gauss-Kruger CM 84E|3|82,28,86,48
4786|/ 3-degree Gauss-Kruger CM 87E|3|85,27,89,50
4787|/ 3-degree Gauss-Kruger CM 90E|3|88,27,92,49
4788|/ 3-degree Gauss-Kruger CM 93E|3|91,27,95,46
4789|/ 3-degree Gauss-Kruger CM 96E|3|94,28,98,45
4790|/ 3-degree Gauss-Kruger CM 99E|3|97,21,101,43
4791|/ 3-degree Gauss-Kruger CM 102E|3|100,21,104,43
4792|/ 3-degree Gauss-Kruger CM 105E|3|103,22,107,43
4793|/ 3-degree Gauss-Kruger CM 108E|3|106,18,110,43
4794|/ 3-degree Gauss-Kruger CM 111E|3|109,18,113,46
4795|/ 3-degree Gauss-Kruger CM 114E|3|112,21,116,46
4796|/ 3-degree Gauss-Kruger CM 117E|3|115,22,119,50
4797|/ 3-degree Gauss-Kruger CM 120E|3|118,24,122,54
4798|/ 3-degree Gauss-Kruger CM 123E|3|121,28,125,54
4799|/ 3-degree Gauss-Kruger CM 126E|3|124,40,128,54
4800|/ 3-degree Gauss-Kruger CM 129E|3|127,41,131,51
4801|CH1903 (Bern)|48|5,45,11,48
4802|Bogota 1975 (Bogota)|48|-80,-5,-66,13
4803|Lisbon (Lisbon)|48|-10,36,-6,43
4804|Makassar (Jakarta)|48|118,-7,121,-1
4805|MGI (Ferro)|48|9,40,24,50
4806|Monte Mario (Rome)|48|5,34,19,48
4807|NTF (Paris)|52|-5,41,10,52
4808|Padang (Jakarta)|48|95,-6,107,6
4809|BD50 (Brussels)|48|2,49,7,52
4810|Tananarive (Paris)|52|43,-26,51,-11
4811|Voirol 1875 (Paris)|52|-3,31,10,38
4812|/ 3-degree Gauss-Kruger CM 132E|3|130,42,134,49
4813|Batavia (Jakarta)|48|95,-9,116,6
4814|RT38 (Stockholm)|48|10,55,25,70
4815|Greek (Athens)|48|19,34,29,42
4816|Carthage (Paris)|52|7,30,12,38
4817|NGO 1948 (Oslo)|48|4,57,32,72
4818|S-JTSK (Ferro)|48|12,47,23,52
4819|Nord Sahara 1959 (Paris)|52|-14,18,12,38
4820|Segara (Jakarta)|48|114,-5,120,5
4821|Voirol 1879 (Paris)|52|-3,31,10,38
4822|/ 3-degree Gauss-Kruger CM 135E|3|133,45,135,49
4823|Sao Tome|48|6,-1,7,1
4824|Principe|48|7,1,8,2
4826|/ Cape Verde National|53|-29,11,-19,21
4839|/ LCC Germany (N-E)|2|5,47,16,56
4855|/ NTM zone 5|2|4,58,7,63
4856|/ NTM zone 6|2|6,57,8,64
4857|/ NTM zone 7|2|6,57,9,64
4858|/ NTM zone 8|2|8,58,10,65
4859|/ NTM zone 9|2|9,58,11,65
4860|/ NTM zone 10|2|10,58,12,66
4861|/ NTM zone 11|2|11,58,13,68
4862|/ NTM zone 12|2|12,59,14,69
4863|/ NTM zone 13|2|13,64,15,69
4864|/ NTM zone 14|2|14,64,16,70
4865|/ NTM zone 15|2|15,66,17,70
4866|/ NTM zone 16|2|15,66,18,70
4867|/ NTM zone 17|2|17,67,19,70
4868|/ NTM zone 18|2|18,68,20,71
4869|/ NTM zone 19|2|19,68,21,71
4870|/ NTM zone 20|2|20,68,22,71
4871|/ NTM zone 21|2|21,69,23,71
4872|/ NTM zone 22|2|22,68,24,71
4873|/ NTM zone 23|2|23,68,25,72
4874|/ NTM zone 24|2|24,68,26,72
4875|/ NTM zone 25|2|25,68,27,72
4876|/ NTM zone 26|2|26,69,28,72
4877|/ NTM zone 27|2|27,69,29,72
4878|/ NTM zone 28|2|28,69,30,72
4879|/ NTM zone 29|2|29,69,31,71
4880|/ NTM zone 30|2|30,69,32,71
4883|Slovenia 1996|49|13,45,17,47
4885|RSRGD2000|49|144,-90,-144,-59
4887|BDA2000|49|-69,28,-60,36
4889|HTRS96|49|13,41,20,47
4891|WGS 66|49|-180,-90,180,90
4893|NAD83(NSRS2007)|49|167,14,-63,75
4895|JAD2001|49|-81,14,-74,20
4898|DGN95|49|92,-14,142,8
4900|LGD2006|49|9,19,27,36
4901|ATF (Paris)|52|-5,42,9,52
4902|NDG (Paris)|52|6,47,9,50
4903|Madrid 1870 (Madrid)|48|-10,35,4,44
4904|Lisbon 1890 (Lisbon)|48|-10,36,-6,43
4907|RGNC91-93|49|156,-27,175,-14
4909|GR96|49|-75,56,8,88
4921|GDM2000|49|98,0,120,8
4923|PZ-90|49|-180,-90,180,90
4925|Mauritania 1999|49|-21,14,-4,28
4927|KGD2002|49|122,28,135,41
4929|POSGAR 94|49|-74,-59,-52,-21
4931|Australian Antarctic|49|45,-90,160,-60
4933|CHTRS95|49|5,45,11,48
4935|EST97|49|20,57,29,60
4937|ETRS89|49|-17,33,39,85
4939|GDA94|49|93,-61,174,-8
4941|Hartebeesthoek94|49|13,-51,43,-22
4943|IRENET95|49|-11,51,-5,56
4945|ISN93|49|-31,59,-5,70
4947|JGD2000|49|122,17,158,47
4949|LKS-92|49|19,55,29,59
4951|LKS94|49|19,53,27,57
4953|Moznet|49|30,-28,44,-10
4955|NAD83(CSRS)|49|-142,38,-40,87
4957|NAD83(HARN)|49|144,-15,-64,72
4959|NZGD2000|49|160,-56,-171,-25
4961|POSGAR 98|49|-74,-59,-52,-21
4963|REGVEN|49|-74,0,-58,17
4965|RGF93 v1|49|-10,41,11,52
4967|RGFG95|49|-55,2,-49,9
4969|RGNC 1991|49|156,-27,175,-14
4971|RGR92|49|51,-25,59,-18
4973|RRAF 1991|49|-64,14,-57,19
4975|SIRGAS 1995|49|-114,-60,-26,17
4977|SWEREF99|49|10,54,25,70
4979|WGS 84|49|-180,-90,180,90
4981|Yemen NGN96|49|41,8,58,19
4983|IGM95|49|5,34,19,48
4985|WGS 72|49|-180,-90,180,90
4987|WGS 72BE|49|-180,-90,180,90
4989|SIRGAS 2000|49|-123,-60,-25,33
4991|Lao 1993|49|100,13,108,23
4993|Lao 1997|49|100,13,108,23
4995|PRS92|49|116,3,130,23
4997|MAGNA-SIRGAS|49|-85,-5,-66,16
4999|RGPF|49|-159,-32,-131,-4
5012|PTRA08|49|-36,29,-12,44
5013|PTRA08|48|-36,29,-12,44
5014|/ UTM zone 25N|0|-36,35,-30,44
5015|/ UTM zone 26N|0|-30,33,-24,43
5016|/ UTM zone 28N|0|-18,29,-12,37
5018|/ Portuguese Grid New|1|-10,36,-6,43
5041|/ UPS North (E,N)|54|-180,60,180,90
5042|/ UPS South (E,N)|14|-180,-90,180,-60
5048|/ TM35FIN(N,E)|2|19,58,32,71
5069|/ Conus Albers|1|-125,24,-66,50
5070|/ Conus Albers|1|-125,24,-66,50
5071|/ Conus Albers|1|-125,24,-66,50
5072|/ Conus Albers|1|-125,24,-66,50
5105|/ NTM zone 5|2|4,58,7,63
5106|/ NTM zone 6|2|6,57,8,64
5107|/ NTM zone 7|2|6,57,9,64
5108|/ NTM zone 8|2|8,58,10,65
5109|/ NTM zone 9|2|9,58,11,65
5110|/ NTM zone 10|2|10,58,12,66
5111|/ NTM zone 11|2|11,58,13,68
5112|/ NTM zone 12|2|12,59,14,69
5113|/ NTM zone 13|2|13,64,15,69
5114|/ NTM zone 14|2|14,64,16,70
5115|/ NTM zone 15|2|15,66,17,70
5116|/ NTM zone 16|2|15,66,18,70
5117|/ NTM zone 17|2|17,67,19,70
5118|/ NTM zone 18|2|18,68,20,71
5119|/ NTM zone 19|2|19,68,21,71
5120|/ NTM zone 20|2|20,68,22,71
5121|/ NTM zone 21|2|21,69,23,71
5122|/ NTM zone 22|2|22,68,24,71
5123|/ NTM zone 23|2|23,68,25,72
5124|/ NTM zone 24|2|24,68,26,72
5125|/ NTM zone 25|2|25,68,27,72
5126|/ NTM zone 26|2|26,69,28,72
5127|/ NTM zone 27|2|27,69,29,72
5128|/ NTM zone 28|2|28,69,30,72
5129|/ NTM zone 29|2|29,69,31,71
5130|/ NTM zone 30|2|30,69,32,71
5132|Tokyo 1892|48|122,20,155,46
5167|/ East Sea Belt|3|130,37,132,38
5168|/ Central Belt Jeju|3|126,33,128,34
5169|/ Korea West Belt|3|124,33,126,41
5170|/ Korea Central Belt|3|126,33,128,42
5171|/ Korea East Belt|3|128,34,130,44
5172|/ Korea East Sea Belt|3|130,37,132,43
5173|/ Modified West Belt|3|124,33,126,39
5174|/ Modified Central Belt|3|126,33,128,39
5175|/ Modified Central Belt Jeju|3|126,33,128,34
5176|/ Modified East Belt|3|128,34,130,39
5177|/ Modified East Sea Belt|3|130,37,132,38
5178|/ Unified CS|3|124,33,132,39
5179|/ Unified CS|3|122,28,135,41
5180|/ West Belt|3|124,33,126,39
5181|/ Central Belt|3|126,33,128,39
5182|/ Central Belt Jeju|3|126,33,128,34
5183|/ East Belt|3|128,34,130,39
5184|/ East Sea Belt|3|130,37,132,38
5185|/ West Belt 2010|3|124,33,126,39
5186|/ Central Belt 2010|3|126,33,128,39
5187|/ East Belt 2010|3|128,34,130,39
5188|/ East Sea Belt 2010|3|130,37,132,38
5221|/ Krovak East North|1|12,47,23,52
5223|/ Gabon TM|1|8,-4,15,3
5224|/ Modified Krovak|5|12,48,19,52
5225|/ Modified Krovak East North|1|12,48,19,52
5228|S-JTSK/05|48|12,48,19,52
5229|S-JTSK/05 (Ferro)|48|12,48,19,52
5233|SLD99|48|79,5,82,10
5234|/ Sri Lanka Grid|0|79,5,82,10
5235|/ Sri Lanka Grid 1999|0|79,5,82,10
5243|/ LCC Germany (E-N)|0|5,47,16,56
5245|GDBD2009|49|112,4,116,7
5246|GDBD2009|48|112,4,116,7
5247|/ Brunei BRSO|0|112,4,116,7
5251|TUREF|49|25,34,45,44
5252|TUREF|48|25,34,45,44
5253|/ TM27|3|25,36,29,43
5254|/ TM30|3|28,36,32,42
5255|/ TM33|3|31,35,35,43
5256|/ TM36|3|34,35,38,43
5257|/ TM39|3|37,36,41,42
5258|/ TM42|3|40,37,44,42
5259|/ TM45|3|43,36,45,42
5263|DRUKREF 03|49|88,26,93,29
5264|DRUKREF 03|48|88,26,93,29
5266|/ Bhutan National Grid|0|88,26,93,29
5269|/ 3-degree Gauss-Kruger zone 9|3|25,36,29,43
5270|/ 3-degree Gauss-Kruger zone 10|3|28,36,32,42
5271|/ 3-degree Gauss-Kruger zone 11|3|31,35,35,43
5272|/ 3-degree Gauss-Kruger zone 12|3|34,35,38,43
5273|/ 3-degree Gauss-Kruger zone 13|3|37,36,41,42
5274|/ 3-degree Gauss-Kruger zone 14|3|40,37,44,42
5275|/ 3-degree Gauss-Kruger zone 15|3|43,36,45,42
5292|/ Bumthang TM|0|90,27,92,29
5293|/ Chhukha TM|0|89,26,90,28
5294|/ Dagana TM|0|89,26,91,28
5295|/ Gasa TM|0|89,27,91,29
5296|/ Ha TM|0|88,27,90,28
5297|/ Lhuentse TM|0|90,27,92,29
5298|/ Mongar TM|0|90,26,92,28
5299|/ Paro TM|0|89,27,90,28
5300|/ Pemagatshel TM|0|91,26,92,28
5301|/ Punakha TM|0|89,27,91,28
5302|/ Samdrup Jongkhar TM|0|91,26,93,28
5303|/ Samtse TM|0|88,26,90,28
5304|/ Sarpang TM|0|90,26,91,28
5305|/ Thimphu TM|0|89,27,90,29
5306|/ Trashigang TM|0|91,27,93,28
5307|/ Trongsa TM|0|90,27,91,28
5308|/ Tsirang TM|0|90,26,91,28
5309|/ Wangdue Phodrang TM|0|89,27,91,29
5310|/ Yangtse TM|0|91,27,92,28
5311|/ Zhemgang TM|0|90,26,92,28
5316|/ Faroe TM|0|-14,59,0,66
5320|/ Teranet Ontario Lambert|1|-96,41,-74,57
5321|/ Teranet Ontario Lambert|1|-96,41,-74,57
5323|ISN2004|49|-31,59,-5,70
5324|ISN2004|48|-31,59,-5,70
5325|/ Lambert 2004|1|-31,59,-5,70
5329|/ NEIEZ|1|114,-5,120,5
5330|/ NEIEZ|1|95,-9,116,6
5331|/ NEIEZ|1|118,-7,121,-1
5337|/ UTM zone 25S|0|-36,-21,-30,0
5340|POSGAR 2007|48|-74,-59,-52,-21
5342|POSGAR 2007|49|-74,-59,-52,-21
5343|/ Argentina 1|3|-74,-52,-70,-36
5344|/ Argentina 2|3|-71,-55,-67,-24
5345|/ Argentina 3|3|-68,-56,-64,-21
5346|/ Argentina 4|3|-65,-55,-61,-21
5347|/ Argentina 5|3|-62,-40,-58,-23
5348|/ Argentina 6|3|-59,-39,-55,-24
5349|/ Argentina 7|3|-56,-29,-53,-25
5353|MARGEN|49|-70,-23,-57,-9
5354|MARGEN|48|-70,-23,-57,-9
5355|/ UTM zone 20S|0|-66,-23,-60,-9
5356|/ UTM zone 19S|0|-70,-23,-66,-9
5357|/ UTM zone 21S|0|-60,-21,-57,-16
5359|SIRGAS-Chile 2002|49|-114,-60,-65,-17
5360|SIRGAS-Chile 2002|48|-114,-60,-65,-17
5361|/ UTM zone 19S|0|-72,-60,-66,-17
5362|/ UTM zone 18S|0|-78,-60,-71,-18
5364|CR05|49|-91,2,-81,12
5365|CR05|48|-91,2,-81,12
5367|/ CRTM05|2|-87,2,-81,12
5370|MACARIO SOLIS|49|-85,5,-77,13
5371|MACARIO SOLIS|48|-85,5,-77,13
5372|Peru96|49|-85,-22,-68,0
5373|Peru96|48|-85,-22,-68,0
5380|SIRGAS-ROU98|49|-59,-38,-50,-30
5381|SIRGAS-ROU98|48|-59,-38,-50,-30
5382|/ UTM zone 21S|0|-59,-37,-54,-30
5383|/ UTM zone 22S|0|-54,-38,-50,-31
5387|/ UTM zone 18S|0|-78,-22,-72,0
5388|/ UTM zone 17S|0|-84,-18,-78,-3
5389|/ UTM zone 19S|0|-72,-21,-68,-2
5392|SIRGAS_ES2007.8|49|-92,9,-87,15
5393|SIRGAS_ES2007.8|48|-92,9,-87,15
5396|/ UTM zone 26S|0|-30,-24,-25,5
5451|Ocotepeque 1935|48|-93,7,-82,18
5456|/ Costa Rica Norte|1|-86,9,-82,12
5457|/ Costa Rica Sur|1|-86,7,-82,10
5458|Ocotepeque 1935 / Guatemala Norte|1|-92,15,-88,18
5459|/ Guatemala Sur|1|-93,13,-88,16
5460|/ El Salvador Lambert|1|-91,13,-87,15
5461|/ Nicaragua Norte|1|-88,12,-83,16
5462|/ Nicaragua Sur|1|-88,10,-83,13
5463|/ UTM zone 17N|0|-81,0,-78,3
5464|Sibun Gorge 1922|48|-90,15,-87,19
5466|/ Colony Grid|1|-90,15,-87,19
5467|Panama-Colon 1911|48|-84,7,-77,10
5469|/ Panama Lambert|1|-84,7,-77,10
5472|/ Panama Polyconic|55|-84,7,-77,10
5479|/ MSLC2000|2|153,-81,173,-76
5480|/ BCLC2000|2|157,-76,173,-73
5481|/ PCLC2000|2|160,-73,172,-69
5482|/ RSPS2000|56|150,-90,-150,-76
5488|RGAF09|49|-64,14,-57,19
5489|RGAF09|48|-64,14,-57,19
5490|/ UTM zone 20N|0|-64,14,-60,19
5513|/ Krovak|5|12,47,23,52
5514|/ Krovak East North|1|12,47,23,52
5515|/ Modified Krovak|5|12,48,19,52
5516|/ Modified Krovak East North|1|12,48,19,52
5518|CI1971 / Chatham Islands Map Grid|2|-178,-45,-175,-43
5519|CI1979 / Chatham Islands Map Grid|2|-178,-45,-175,-43
5520|/ 3-degree Gauss-Kruger zone 1|3|3,55,5,56
5523|/ Gabon TM 2011|1|7,-7,15,3
5524|Corrego Alegre 1961|48|-59,-28,-38,-14
5527|SAD69(96)|48|-75,-36,-25,8
5530|/ Brazil Polyconic|1|-75,-36,-25,8
5531|/ UTM zone 21S|0|-60,-32,-53,5
5532|SAD69(96) / UTM zone 22S|0|-55,-36,-47,8
5533|/ UTM zone 23S|0|-48,-34,-42,6
5534|/ UTM zone 24S|0|-42,-27,-36,1
5535|/ UTM zone 25S|0|-36,-24,-29,5
5536|/ UTM zone 21S|0|-59,-28,-54,-17
5537|/ UTM zone 22S|0|-54,-28,-47,-14
5538|/ UTM zone 23S|0|-48,-26,-42,-15
5539|/ UTM zone 24S|0|-42,-23,-38,-14
5545|PNG94|49|139,-15,163,3
5546|PNG94|48|139,-15,163,3
5550|/ PNGMG94 zone 54|0|139,-12,144,3
5551|/ PNGMG94 zone 55|0|144,-14,151,3
5552|/ PNGMG94 zone 56|0|150,-15,156,2
5559|/ Guatemala Norte|1|-92,15,-88,18
5560|UCS-2000|49|22,43,41,53
5561|UCS-2000|48|22,43,41,53
5562|/ Gauss-Kruger zone 4|3|22,47,24,52
5563|/ Gauss-Kruger zone 5|3|24,45,30,52
5564|/ Gauss-Kruger zone 6|3|30,43,36,53
5565|/ Gauss-Kruger zone 7|3|36,43,41,51
5566|/ Gauss-Kruger CM 21E|3|22,47,24,52
5567|/ Gauss-Kruger CM 27E|3|24,45,30,52
5568|/ Gauss-Kruger CM 33E|3|30,43,36,53
5569|/ Gauss-Kruger CM 39E|3|36,43,41,51
5570|/ 3-degree Gauss-Kruger zone 7|3|22,48,23,49
5571|/ 3-degree Gauss-Kruger zone 8|3|22,47,26,52
5572|/ 3-degree Gauss-Kruger zone 9|3|25,45,29,52
5573|/ 3-degree Gauss-Kruger zone 10|3|28,43,32,53
5574|/ 3-degree Gauss-Kruger zone 11|3|31,43,35,53
5575|/ 3-degree Gauss-Kruger zone 12|3|34,43,38,52
5576|/ 3-degree Gauss-Kruger zone 13|3|37,46,41,51
5577|/ 3-degree Gauss-Kruger CM 21E|3|22,48,23,49
5578|/ 3-degree Gauss-Kruger CM 24E|3|22,47,26,52
5579|/ 3-degree Gauss-Kruger CM 27E|3|25,45,29,52
5580|/ 3-degree Gauss-Kruger CM 30E|3|28,43,32,53
5581|/ 3-degree Gauss-Kruger CM 33E|3|31,43,35,53
5582|/ 3-degree Gauss-Kruger CM 36E|3|34,43,38,52
5583|/ 3-degree Gauss-Kruger CM 39E|3|37,46,41,51
5588|/ New Brunswick Stereographic (NAD27)|57|-70,44,-63,49
5589|/ Colony Grid|13|-90,15,-87,19
5592|FEH2010|49|10,54,13,55
5593|FEH2010|48|10,54,13,55
5596|/ Fehmarnbelt TM|0|10,54,13,55
5623|/ Michigan East|10|-85,41,-82,47
5624|/ Michigan Old Central|10|-88,41,-84,47
5625|/ Michigan West|10|-91,45,-83,49
5627|/ TM 6 NE|0|3,41,11,44
5629|/ UTM zone 38S|0|35,-19,41,-10
5631|/ Gauss-Kruger zone 2 (E-N)|0|9,50,12,55
5632|/ LCC Europe|2|-36,29,-12,44
5633|/ LAEA Europe|7|-36,29,-12,44
5634|/ LCC Europe|2|-22,24,-11,33
5635|/ LAEA Europe|2|-22,24,-11,33
5636|/ LAEA Europe|7|25,34,45,44
5637|/ LCC Europe|2|25,34,45,44
5638|/ LAEA Europe|7|-31,59,-5,70
5639|/ LCC Europe|2|-31,59,-5,70
5641|/ Brazil Mercator|1|-52,-6,-32,8
5643|/ SPBA LCC|0|-2,50,22,56
5644|/ UTM zone 39S|0|51,-25,54,-18
5646|/ Vermont (ftUS)|10|-74,42,-71,46
5649|/ UTM zone 31N (zE-N)|0|3,50,7,56
5650|/ UTM zone 33N (zE-N)|0|11,47,16,56
5651|/ UTM zone 31N (N-zE)|2|3,50,7,56
5652|/ UTM zone 32N (N-zE)|2|6,47,13,56
5653|/ UTM zone 33N (N-zE)|2|11,47,16,56
5654|/ Vermont (ftUS)|10|-74,42,-71,46
5655|/ Vermont (ftUS)|10|-74,42,-71,46
5659|/ TM Emilia-Romagna|1|9,43,13,46
5663|/ Gauss-Kruger zone 3 (E-N)|0|12,45,18,55
5664|/ Gauss-Kruger zone 2 (E-N)|0|9,50,12,55
5665|/ Gauss-Kruger zone 3 (E-N)|0|12,45,19,55
5666|/ 3-degree Gauss-Kruger zone 3 (E-N)|0|9,50,11,52
5667|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,50,13,52
5668|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|11,50,14,52
5669|/ 3-degree Gauss-Kruger zone 5 (E-N)|0|13,50,16,52
5670|/ 3-degree Gauss-Kruger zone 3 (E-N)|0|9,50,11,52
5671|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,48,14,55
5672|/ 3-degree Gauss-Kruger zone 5 (E-N)|0|13,46,17,55
5673|/ 3-degree Gauss-Kruger zone 3 (E-N)|0|9,50,11,52
5674|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,48,14,55
5675|/ 3-degree Gauss-Kruger zone 5 (E-N)|0|13,46,17,55
5676|/ 3-degree Gauss-Kruger zone 2 (E-N)|0|5,49,8,54
5677|/ 3-degree Gauss-Kruger zone 3 (E-N)|0|7,47,11,56
5678|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,47,14,55
5679|/ 3-degree Gauss-Kruger zone 5 (E-N)|0|13,48,14,49
5680|/ 3-degree Gauss-Kruger zone 1 (E-N)|0|3,55,5,56
5681|DB_REF|48|5,47,16,56
5682|/ 3-degree Gauss-Kruger zone 2 (E-N)|0|5,49,8,54
5683|/ 3-degree Gauss-Kruger zone 3 (E-N)|0|7,47,11,56
5684|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,47,14,55
5685|/ 3-degree Gauss-Kruger zone 5 (E-N)|0|13,48,16,55
5700|/ UTM zone 1S|0|-180,-53,-174,-25
5825|/ ACT Standard Grid|0|148,-36,150,-35
5830|DB_REF|49|5,47,16,56
5836|/ UTM zone 37N|0|41,14,42,17
5837|/ UTM zone 40N|0|54,8,58,15
5839|/ UTM zone 17S|0|-84,-18,-78,-3
5842|/ TM 12 SE|0|10,-9,13,-5
5844|/ Congo TM zone 30|1|29,-14,30,-12
5858|/ UTM zone 22S|0|-55,-36,-47,8
5875|/ UTM zone 18S|0|-75,-11,-71,-4
5876|/ UTM zone 19S|0|-72,-12,-65,3
5877|/ UTM zone 20S|0|-66,-17,-59,6
5879|/ UTM zone 38S|0|44,-14,46,-12
5880|/ Brazil Polyconic|1|-75,-36,-25,8
5885|TGD2005|49|-180,-26,-171,-14
5886|TGD2005|48|-180,-26,-171,-14
5887|/ Tonga Map Grid|0|-180,-26,-171,-14
5890|JAXA Snow Depth Polar Stereographic North|46|-180,60,180,90
5896|/ TM-3 zone 481|0|102,9,104,23
5897|/ TM-3 zone 482|0|103,8,107,24
5898|/ TM-3 zone 491|0|106,8,110,23
5899|/ TM-3 107-45|0|106,8,109,22
5921|/ EPSG Arctic Regional zone A1|0|-156,75,-66,88
5922|/ EPSG Arctic Regional zone A2|0|-84,75,7,88
5923|/ EPSG Arctic Regional zone A3|0|-12,75,79,88
5924|/ EPSG Arctic Regional zone A4|0|60,75,151,88
5925|/ EPSG Arctic Regional zone A5|0|132,75,-138,88
5926|/ EPSG Arctic Regional zone B1|0|-156,67,-66,80
5927|/ EPSG Arctic Regional zone B2|0|-84,67,7,80
5928|/ EPSG Arctic Regional zone B3|0|-12,67,79,80
5929|/ EPSG Arctic Regional zone B4|0|60,67,151,80
5930|/ EPSG Arctic Regional zone B5|0|132,67,-138,80
5931|/ EPSG Arctic Regional zone C1|0|-156,59,-66,71
5932|/ EPSG Arctic Regional zone C2|0|-84,59,6,71
5933|/ EPSG Arctic Regional zone C3|0|-12,59,79,71
5934|/ EPSG Arctic Regional zone C4|0|60,59,151,71
5935|/ EPSG Arctic Regional zone C5|0|132,59,-138,71
5936|/ EPSG Alaska Polar Stereographic|42|-180,60,180,90
5937|/ EPSG Canada Polar Stereographic|43|-180,60,180,90
5938|/ EPSG Greenland Polar Stereographic|58|-180,60,180,90
5939|/ EPSG Norway Polar Stereographic|59|-180,60,180,90
5940|/ EPSG Russia Polar Stereographic|60|-180,60,180,90
6050|/ EPSG Arctic zone 1-25|0|-60,82,0,88
6051|/ EPSG Arctic zone 2-18|0|-72,79,-32,85
6052|/ EPSG Arctic zone 2-20|0|-32,79,9,85
6053|/ EPSG Arctic zone 3-29|0|-75,76,-54,82
6054|/ EPSG Arctic zone 3-31|0|-54,76,-24,82
6055|/ EPSG Arctic zone 3-33|0|-24,76,2,82
6056|/ EPSG Arctic zone 4-20|0|-76,72,-51,78
6057|/ EPSG Arctic zone 4-22|0|-51,72,-26,78
6058|/ EPSG Arctic zone 4-24|0|-26,72,-2,78
6059|/ EPSG Arctic zone 5-41|0|-72,69,-51,75
6060|/ EPSG Arctic zone 5-43|0|-52,69,-32,75
6061|/ EPSG Arctic zone 5-45|0|-32,69,-12,75
6062|/ EPSG Arctic zone 6-26|0|-65,66,-47,72
6063|/ EPSG Arctic zone 6-28|0|-47,66,-29,72
6064|/ EPSG Arctic zone 6-30|0|-29,66,-11,72
6065|/ EPSG Arctic zone 7-11|0|-59,62,-42,68
6066|/ EPSG Arctic zone 7-13|0|-42,62,-25,68
6067|/ EPSG Arctic zone 8-20|0|-59,59,-44,65
6068|/ EPSG Arctic zone 8-22|0|-44,59,-29,65
6069|/ EPSG Arctic zone 2-22|0|-4,79,37,85
6070|/ EPSG Arctic zone 3-11|0|-4,76,39,82
6071|/ EPSG Arctic zone 4-26|0|-2,72,23,78
6072|/ EPSG Arctic zone 4-28|0|22,72,47,78
6073|/ EPSG Arctic zone 5-11|0|4,69,25,75
6074|/ EPSG Arctic zone 5-13|0|24,69,45,75
6075|/ EPSG Arctic zone 2-24|0|33,79,74,85
6076|/ EPSG Arctic zone 2-26|0|73,79,114,85
6077|/ EPSG Arctic zone 3-13|0|34,76,68,82
6078|/ EPSG Arctic zone 3-15|0|67,76,99,82
6079|/ EPSG Arctic zone 3-17|0|98,76,130,82
6080|/ EPSG Arctic zone 3-19|0|129,76,161,82
6081|/ EPSG Arctic zone 4-30|0|46,72,71,78
6082|/ EPSG Arctic zone 4-32|0|70,72,95,78
6083|/ EPSG Arctic zone 4-34|0|94,72,119,78
6084|/ EPSG Arctic zone 4-36|0|118,72,143,78
6085|/ EPSG Arctic zone 4-38|0|142,72,167,78
6086|/ EPSG Arctic zone 4-40|0|166,72,-168,78
6087|/ EPSG Arctic zone 5-15|0|44,69,65,75
6088|/ EPSG Arctic zone 5-17|0|64,69,86,75
6089|/ EPSG Arctic zone 5-19|0|85,69,107,75
6090|/ EPSG Arctic zone 5-21|0|106,69,128,75
6091|/ EPSG Arctic zone 5-23|0|127,69,148,75
6092|/ EPSG Arctic zone 5-25|0|148,69,170,75
6093|/ EPSG Arctic zone 5-27|0|169,69,-169,75
6094|/ EPSG Arctic zone 5-29|0|-173,69,-153,75
6095|/ EPSG Arctic zone 5-31|0|-157,69,-137,75
6096|/ EPSG Arctic zone 6-14|0|-174,66,-156,72
6097|/ EPSG Arctic zone 6-16|0|-156,66,-138,72
6098|/ EPSG Arctic zone 1-23|0|-120,82,-60,88
6099|/ EPSG Arctic zone 2-14|0|-135,79,-95,85
6100|/ EPSG Arctic zone 2-16|0|-95,79,-55,85
6101|/ EPSG Arctic zone 3-25|0|-144,76,-114,82
6102|/ EPSG Arctic zone 3-27|0|-114,76,-84,82
6103|/ EPSG Arctic zone 3-29|0|-84,76,-64,82
6104|/ EPSG Arctic zone 4-14|0|-141,72,-116,78
6105|/ EPSG Arctic zone 4-16|0|-116,72,-91,78
6106|/ EPSG Arctic zone 4-18|0|-91,72,-67,78
6107|/ EPSG Arctic zone 5-33|0|-141,69,-121,75
6108|/ EPSG Arctic zone 5-35|0|-121,69,-101,75
6109|/ EPSG Arctic zone 5-37|0|-101,69,-81,75
6110|/ EPSG Arctic zone 5-39|0|-81,69,-61,75
6111|/ EPSG Arctic zone 6-18|0|-141,66,-122,72
6112|/ EPSG Arctic zone 6-20|0|-122,66,-103,72
6113|/ EPSG Arctic zone 6-22|0|-103,66,-84,72
6114|/ EPSG Arctic zone 6-24|0|-84,66,-65,72
6115|/ EPSG Arctic zone 1-27|0|0,82,61,88
6116|/ EPSG Arctic zone 1-29|0|60,82,121,88
6117|/ EPSG Arctic zone 1-31|0|120,82,180,88
6118|/ EPSG Arctic zone 1-21|0|-180,82,-120,88
6119|/ EPSG Arctic zone 2-28|0|113,79,154,85
6120|/ EPSG Arctic zone 2-10|0|146,79,-173,85
6121|/ EPSG Arctic zone 2-12|0|-174,79,-134,85
6122|/ EPSG Arctic zone 3-21|0|160,76,-168,82
6123|/ EPSG Arctic zone 3-23|0|-169,76,-138,82
6124|/ EPSG Arctic zone 4-12|0|-169,72,-141,78
6125|/ EPSG Arctic zone 5-47|0|-15,69,6,75
6128|Grand Cayman National Grid 1959|61|-82,19,-81,20
6129|Sister Islands National Grid 1961|61|-81,19,-79,20
6134|CIGD11|49|-84,17,-78,21
6135|CIGD11|48|-84,17,-78,21
6141|Cayman Islands National Grid 2011|61|-84,17,-78,21
6200|/ Michigan North|10|-91,45,-83,49
6201|/ Michigan Central|10|-88,43,-82,46
6202|/ Michigan South|10|-88,41,-82,45
6204|Macedonia State Coordinate System|47|20,40,24,43
6207|Nepal 1981|48|80,26,89,31
6210|/ UTM zone 23N|0|-48,0,-41,6
6211|/ UTM zone 24N|0|-42,0,-38,1
6244|/ Arauca urban grid|2|-71,7,-70,8
6245|/ Armenia urban grid|2|-76,4,-75,5
6246|/ Barranquilla urban grid|2|-75,10,-74,12
6247|/ Bogota urban grid|2|-75,4,-73,5
6248|/ Bucaramanga urban grid|2|-74,7,-73,8
6249|/ Cali urban grid|2|-77,3,-76,4
6250|/ Cartagena urban grid|2|-76,10,-75,11
6251|/ Cucuta urban grid|2|-73,7,-72,8
6252|/ Florencia urban grid|2|-76,1,-75,2
6253|/ Ibague urban grid|2|-76,4,-75,5
6254|/ Inirida urban grid|2|-68,3,-67,4
6255|/ Leticia urban grid|2|-70,-5,-69,-4
6256|/ Manizales urban grid|2|-76,5,-75,6
6257|/ Medellin urban grid|2|-76,6,-75,7
6258|/ Mitu urban grid|2|-71,1,-70,2
6259|/ Mocoa urban grid|2|-77,1,-76,2
6260|/ Monteria urban grid|2|-76,8,-75,9
6261|/ Neiva urban grid|2|-76,2,-75,3
6262|/ Pasto urban grid|2|-78,1,-77,2
6263|/ Pereira urban grid|2|-76,4,-75,5
6264|/ Popayan urban grid|2|-77,2,-76,3
6265|/ Puerto Carreno urban grid|2|-68,5,-67,7
6266|/ Quibdo urban grid|2|-77,5,-76,6
6267|/ Riohacha urban grid|2|-73,11,-72,12
6268|/ San Andres urban grid|2|-82,12,-81,13
6269|/ San Jose del Guaviare urban grid|2|-73,2,-72,3
6270|/ Santa Marta urban grid|2|-75,11,-74,12
6271|/ Sucre urban grid|2|-75,8,-74,9
6272|/ Tunja urban grid|2|-74,5,-73,6
6273|/ Valledupar urban grid|2|-74,10,-73,11
6274|/ Villavicencio urban grid|2|-74,4,-73,5
6275|/ Yopal urban grid|2|-73,5,-72,6
6307|/ Puerto Rico and Virgin Is.|1|-68,17,-64,19
6310|CGRS93|49|32,34,35,36
6311|CGRS93|48|32,34,35,36
6312|/ Cyprus Local Transverse Mercator|0|32,34,35,36
6316|/ Balkans zone 7|47|19,41,23,47
6318|NAD83(2011)|48|167,14,-63,75
6319|NAD83(2011)|49|167,14,-63,75
6321|NAD83(PA11)|49|157,-18,-151,32
6322|NAD83(PA11)|48|157,-18,-151,32
6324|NAD83(MA11)|49|129,1,150,24
6325|NAD83(MA11)|48|129,1,150,24
6328|/ UTM zone 59N|0|167,49,175,57
6329|/ UTM zone 60N|0|174,47,180,57
6330|/ UTM zone 1N|0|-180,47,-173,64
6331|/ UTM zone 2N|0|-174,48,-167,74
6332|/ UTM zone 3N|0|-168,49,-161,75
6333|/ UTM zone 4N|0|-162,50,-155,75
6334|/ UTM zone 5N|0|-156,52,-149,75
6335|/ UTM zone 6N|0|-150,54,-143,75
6336|/ UTM zone 7N|0|-144,53,-137,74
6337|/ UTM zone 8N|0|-138,53,-131,74
6338|/ UTM zone 9N|0|-132,35,-126,57
6339|/ UTM zone 10N|0|-126,30,-119,50
6340|/ UTM zone 11N|0|-120,30,-114,50
6341|/ UTM zone 12N|0|-114,31,-108,50
6342|/ UTM zone 13N|0|-108,28,-102,50
6343|/ UTM zone 14N|0|-102,25,-96,50
6344|/ UTM zone 15N|0|-97,25,-90,50
6345|/ UTM zone 16N|0|-90,23,-84,49
6346|/ UTM zone 17N|0|-84,23,-78,47
6347|/ UTM zone 18N|0|-78,28,-72,46
6348|/ UTM zone 19N|0|-72,33,-65,48
6350|/ Conus Albers|1|-125,24,-66,50
6351|/ EPSG Arctic zone 5-29|0|-173,69,-153,75
6352|/ EPSG Arctic zone 5-31|0|-157,69,-137,75
6353|/ EPSG Arctic zone 6-14|0|-174,66,-156,72
6354|/ EPSG Arctic zone 6-16|0|-156,66,-138,72
6355|/ Alabama East|1|-87,30,-84,35
6356|/ Alabama West|1|-89,30,-86,36
6362|/ LCC|2|-123,12,-84,33
6364|Mexico ITRF2008|49|-123,12,-84,33
6365|Mexico ITRF2008|48|-123,12,-84,33
6366|/ UTM zone 11N|0|-123,15,-114,33
6367|/ UTM zone 12N|0|-114,15,-108,33
6368|/ UTM zone 13N|0|-108,14,-102,32
6369|/ UTM zone 14N|0|-102,12,-96,30
6370|/ UTM zone 15N|0|-96,12,-90,26
6371|/ UTM zone 16N|0|-90,17,-84,26
6372|/ LCC|2|-123,12,-84,33
6381|/ Ukraine TM zone 7|3|22,48,23,49
6382|/ Ukraine TM zone 8|3|22,47,26,52
6383|/ Ukraine TM zone 9|3|25,45,29,52
6384|/ Ukraine TM zone 10|3|28,43,32,53
6385|/ Ukraine TM zone 11|3|31,43,35,53
6386|/ Ukraine TM zone 12|3|34,43,38,52
6387|/ Ukraine TM zone 13|3|37,46,41,51
6391|Cayman Islands National Grid 2011|61|-84,17,-78,21
6393|/ Alaska Albers|1|172,51,-129,72
6394|/ Alaska zone 1|1|-141,54,-129,61
6395|/ Alaska zone 2|1|-145,59,-140,71
6396|/ Alaska zone 3|1|-148,59,-144,71
6397|/ Alaska zone 4|1|-153,59,-147,71
6398|/ Alaska zone 5|1|-156,55,-151,72
6399|/ Alaska zone 6|1|-160,54,-155,72
6400|/ Alaska zone 7|1|-165,54,-160,71
6401|/ Alaska zone 8|1|-169,54,-164,70
6402|/ Alaska zone 9|1|-174,56,-168,66
6403|/ Alaska zone 10|1|172,51,-164,55
6404|/ Arizona Central|1|-114,31,-110,38
6405|/ Arizona Central (ft)|12|-114,31,-110,38
6406|/ Arizona East|1|-112,31,-109,38
6407|/ Arizona East (ft)|12|-112,31,-109,38
6408|/ Arizona West|1|-115,32,-112,37
6409|/ Arizona West (ft)|12|-115,32,-112,37
6410|/ Arkansas North|1|-95,34,-89,37
6411|/ Arkansas North (ftUS)|10|-95,34,-89,37
6412|/ Arkansas South|1|-95,33,-90,36
6413|/ Arkansas South (ftUS)|10|-95,33,-90,36
6414|/ California Albers|1|-125,32,-114,43
6415|/ California zone 1|1|-125,39,-119,43
6416|/ California zone 1 (ftUS)|10|-125,39,-119,43
6417|/ California zone 2|1|-125,38,-119,41
6418|/ California zone 2 (ftUS)|10|-125,38,-119,41
6419|/ California zone 3|1|-124,36,-117,39
6420|/ California zone 3 (ftUS)|10|-124,36,-117,39
6421|/ California zone 4|1|-123,35,-115,38
6422|/ California zone 4 (ftUS)|10|-123,35,-115,38
6423|/ California zone 5|1|-122,32,-114,36
6424|/ California zone 5 (ftUS)|10|-122,32,-114,36
6425|/ California zone 6|1|-119,32,-114,35
6426|/ California zone 6 (ftUS)|10|-119,32,-114,35
6427|/ Colorado Central|1|-110,38,-102,41
6428|/ Colorado Central (ftUS)|10|-110,38,-102,41
6429|/ Colorado North|1|-110,39,-102,42
6430|/ Colorado North (ftUS)|10|-110,39,-102,42
6431|/ Colorado South|1|-110,36,-102,39
6432|/ Colorado South (ftUS)|10|-110,36,-102,39
6433|/ Connecticut|1|-74,40,-71,43
6434|/ Connecticut (ftUS)|10|-74,40,-71,43
6435|/ Delaware|1|-76,38,-74,40
6436|/ Delaware (ftUS)|10|-76,38,-74,40
6437|/ Florida East|1|-83,24,-79,31
6438|/ Florida East (ftUS)|10|-83,24,-79,31
6439|/ Florida GDL Albers|1|-88,24,-79,32
6440|/ Florida North|1|-88,29,-82,32
6441|/ Florida North (ftUS)|10|-88,29,-82,32
6442|/ Florida West|1|-84,26,-81,30
6443|/ Florida West (ftUS)|10|-84,26,-81,30
6444|/ Georgia East|1|-84,30,-80,35
6445|/ Georgia East (ftUS)|10|-84,30,-80,35
6446|/ Georgia West|1|-86,30,-82,36
6447|/ Georgia West (ftUS)|10|-86,30,-82,36
6448|/ Idaho Central|1|-116,41,-112,46
6449|/ Idaho Central (ftUS)|10|-116,41,-112,46
6450|/ Idaho East|1|-114,41,-111,45
6451|/ Idaho East (ftUS)|10|-114,41,-111,45
6452|/ Idaho West|1|-118,41,-114,50
6453|/ Idaho West (ftUS)|10|-118,41,-114,50
6454|/ Illinois East|1|-90,37,-87,43
6455|/ Illinois East (ftUS)|10|-90,37,-87,43
6456|/ Illinois West|1|-92,36,-88,43
6457|/ Illinois West (ftUS)|10|-92,36,-88,43
6458|/ Indiana East|1|-87,37,-84,42
6459|/ Indiana East (ftUS)|10|-87,37,-84,42
6460|/ Indiana West|1|-89,37,-86,42
6461|/ Indiana West (ftUS)|10|-89,37,-86,42
6462|/ Iowa North|1|-97,41,-90,44
6463|/ Iowa North (ftUS)|10|-97,41,-90,44
6464|/ Iowa South|1|-97,40,-90,43
6465|/ Iowa South (ftUS)|10|-97,40,-90,43
6466|/ Kansas North|1|-103,38,-94,41
6467|/ Kansas North (ftUS)|10|-103,38,-94,41
6468|/ Kansas South|1|-103,36,-94,39
6469|/ Kansas South (ftUS)|10|-103,36,-94,39
6470|/ Kentucky North|1|-86,37,-82,40
6471|/ Kentucky North (ftUS)|10|-86,37,-82,40
6472|/ Kentucky Single Zone|1|-90,36,-81,40
6473|/ Kentucky Single Zone (ftUS)|10|-90,36,-81,40
6474|/ Kentucky South|1|-90,36,-81,39
6475|/ Kentucky South (ftUS)|10|-90,36,-81,39
6476|/ Louisiana North|1|-95,30,-90,34
6477|/ Louisiana North (ftUS)|10|-95,30,-90,34
6478|/ Louisiana South|1|-94,28,-88,32
6479|/ Louisiana South (ftUS)|10|-94,28,-88,32
6480|/ Maine CS2000 Central|1|-71,43,-68,48
6481|/ Maine CS2000 East|1|-69,44,-66,48
6482|/ Maine CS2000 West|1|-72,43,-69,47
6483|/ Maine East|1|-71,43,-66,48
6484|/ Maine East (ftUS)|10|-71,43,-66,48
6485|/ Maine West|1|-72,43,-69,47
6486|/ Maine West (ftUS)|10|-72,43,-69,47
6487|/ Maryland|1|-80,37,-74,40
6488|/ Maryland (ftUS)|10|-80,37,-74,40
6489|/ Massachusetts Island|1|-71,41,-69,42
6490|/ Massachusetts Island (ftUS)|10|-71,41,-69,42
6491|/ Massachusetts Mainland|1|-74,41,-69,43
6492|/ Massachusetts Mainland (ftUS)|10|-74,41,-69,43
6493|/ Michigan Central|1|-88,43,-82,46
6494|/ Michigan Central (ft)|12|-88,43,-82,46
6495|/ Michigan North|1|-91,45,-83,49
6496|/ Michigan North (ft)|12|-91,45,-83,49
6497|/ Michigan Oblique Mercator|1|-91,41,-82,49
6498|/ Michigan South|1|-88,41,-82,45
6499|/ Michigan South (ft)|12|-88,41,-82,45
6500|/ Minnesota Central|1|-97,45,-92,48
6501|/ Minnesota Central (ftUS)|10|-97,45,-92,48
6502|/ Minnesota North|1|-98,46,-89,50
6503|/ Minnesota North (ftUS)|10|-98,46,-89,50
6504|/ Minnesota South|1|-97,43,-91,46
6505|/ Minnesota South (ftUS)|10|-97,43,-91,46
6506|/ Mississippi East|1|-90,30,-88,36
6507|/ Mississippi East (ftUS)|10|-90,30,-88,36
6508|/ Mississippi TM|1|-92,30,-88,36
6509|/ Mississippi West|1|-92,31,-89,36
6510|/ Mississippi West (ftUS)|10|-92,31,-89,36
6511|/ Missouri Central|1|-94,36,-91,41
6512|/ Missouri East|1|-92,35,-89,41
6513|/ Missouri West|1|-96,36,-93,41
6514|/ Montana|1|-117,44,-104,50
6515|/ Montana (ft)|12|-117,44,-104,50
6516|/ Nebraska|1|-105,39,-95,44
6517|NAD83(2011) / Nebraska (ftUS)|10|-105,39,-95,44
6518|/ Nevada Central|1|-119,36,-114,41
6519|/ Nevada Central (ftUS)|10|-119,36,-114,41
6520|/ Nevada East|1|-118,34,-114,42
6521|/ Nevada East (ftUS)|10|-118,34,-114,42
6522|/ Nevada West|1|-120,36,-116,42
6523|/ Nevada West (ftUS)|10|-120,36,-116,42
6524|/ New Hampshire|1|-73,42,-70,46
6525|/ New Hampshire (ftUS)|10|-73,42,-70,46
6526|/ New Jersey|1|-76,38,-73,42
6527|/ New Jersey (ftUS)|10|-76,38,-73,42
6528|/ New Mexico Central|1|-108,31,-104,37
6529|/ New Mexico Central (ftUS)|10|-108,31,-104,37
6530|/ New Mexico East|1|-106,32,-102,37
6531|/ New Mexico East (ftUS)|10|-106,32,-102,37
6532|/ New Mexico West|1|-110,31,-106,37
6533|/ New Mexico West (ftUS)|10|-110,31,-106,37
6534|/ New York Central|1|-78,41,-75,45
6535|/ New York Central (ftUS)|10|-78,41,-75,45
6536|/ New York East|1|-76,40,-73,46
6537|/ New York East (ftUS)|10|-76,40,-73,46
6538|/ New York Long Island|1|-75,40,-71,42
6539|/ New York Long Island (ftUS)|10|-75,40,-71,42
6540|/ New York West|1|-80,41,-77,44
6541|/ New York West (ftUS)|10|-80,41,-77,44
6542|/ North Carolina|1|-85,33,-75,37
6543|/ North Carolina (ftUS)|10|-85,33,-75,37
6544|/ North Dakota North|1|-105,47,-96,50
6545|/ North Dakota North (ft)|12|-105,47,-96,50
6546|/ North Dakota South|1|-105,45,-96,48
6547|/ North Dakota South (ft)|12|-105,45,-96,48
6548|/ Ohio North|1|-85,40,-80,43
6549|/ Ohio North (ftUS)|10|-85,40,-80,43
6550|/ Ohio South|1|-85,38,-80,41
6551|/ Ohio South (ftUS)|10|-85,38,-80,41
6552|/ Oklahoma North|1|-103,35,-94,38
6553|/ Oklahoma North (ftUS)|10|-103,35,-94,38
6554|/ Oklahoma South|1|-100,33,-94,36
6555|/ Oklahoma South (ftUS)|10|-100,33,-94,36
6556|/ Oregon LCC (m)|1|-125,41,-116,47
6557|/ Oregon GIC Lambert (ft)|12|-125,41,-116,47
6558|/ Oregon North|1|-125,43,-116,47
6559|/ Oregon North (ft)|12|-125,43,-116,47
6560|/ Oregon South|1|-125,41,-116,45
6561|/ Oregon South (ft)|12|-125,41,-116,45
6562|/ Pennsylvania North|1|-81,40,-74,43
6563|/ Pennsylvania North (ftUS)|10|-81,40,-74,43
6564|/ Pennsylvania South|1|-81,39,-74,42
6565|/ Pennsylvania South (ftUS)|10|-81,39,-74,42
6566|/ Puerto Rico and Virgin Is.|1|-68,17,-64,19
6567|/ Rhode Island|1|-72,41,-71,43
6568|/ Rhode Island (ftUS)|10|-72,41,-71,43
6569|/ South Carolina|1|-84,32,-78,36
6570|/ South Carolina (ft)|12|-84,32,-78,36
6571|/ South Dakota North|1|-105,44,-96,46
6572|/ South Dakota North (ftUS)|10|-105,44,-96,46
6573|/ South Dakota South|1|-105,42,-96,45
6574|/ South Dakota South (ftUS)|10|-105,42,-96,45
6575|/ Tennessee|1|-91,34,-81,37
6576|/ Tennessee (ftUS)|10|-91,34,-81,37
6577|/ Texas Central|1|-107,29,-93,33
6578|/ Texas Central (ftUS)|10|-107,29,-93,33
6579|/ Texas Centric Albers Equal Area|1|-107,25,-93,37
6580|/ Texas Centric Lambert Conformal|1|-107,25,-93,37
6581|/ Texas North|1|-104,34,-99,37
6582|/ Texas North (ftUS)|10|-104,34,-99,37
6583|/ Texas North Central|1|-104,31,-94,35
6584|/ Texas North Central (ftUS)|10|-104,31,-94,35
6585|/ Texas South|1|-101,25,-96,29
6586|/ Texas South (ftUS)|10|-101,25,-96,29
6587|/ Texas South Central|1|-105,27,-93,31
6588|/ Texas South Central (ftUS)|10|-105,27,-93,31
6589|/ Vermont|1|-74,42,-71,46
6590|/ Vermont (ftUS)|10|-74,42,-71,46
6591|/ Virginia Lambert|1|-84,36,-75,40
6592|/ Virginia North|1|-81,37,-76,40
6593|/ Virginia North (ftUS)|10|-81,37,-76,40
6594|/ Virginia South|1|-84,36,-75,39
6595|/ Virginia South (ftUS)|10|-84,36,-75,39
6596|/ Washington North|1|-125,47,-117,50
6597|/ Washington North (ftUS)|10|-125,47,-117,50
6598|/ Washington South|1|-125,45,-116,48
6599|/ Washington South (ftUS)|10|-125,45,-116,48
6600|/ West Virginia North|1|-82,38,-77,41
6601|/ West Virginia North (ftUS)|10|-82,38,-77,41
6602|/ West Virginia South|1|-83,37,-79,40
6603|/ West Virginia South (ftUS)|10|-83,37,-79,40
6604|NAD83(2011) / Wisconsin Central|1|-93,43,-86,46
6605|/ Wisconsin Central (ftUS)|10|-93,43,-86,46
6606|/ Wisconsin North|1|-93,45,-88,48
6607|/ Wisconsin North (ftUS)|10|-93,45,-88,48
6608|/ Wisconsin South|1|-92,42,-86,45
6609|/ Wisconsin South (ftUS)|10|-92,42,-86,45
6610|/ Wisconsin Transverse Mercator|1|-93,42,-86,48
6611|/ Wyoming East|1|-107,40,-104,46
6612|/ Wyoming East (ftUS)|10|-107,40,-104,46
6613|/ Wyoming East Central|1|-109,40,-106,46
6614|/ Wyoming East Central (ftUS)|10|-109,40,-106,46
6615|/ Wyoming West|1|-112,40,-109,45
6616|/ Wyoming West (ftUS)|10|-112,40,-109,45
6617|/ Wyoming West Central|1|-112,40,-107,46
6618|/ Wyoming West Central (ftUS)|10|-112,40,-107,46
6619|/ Utah Central|1|-115,38,-109,42
6620|/ Utah North|1|-115,40,-109,43
6621|/ Utah South|1|-115,36,-109,39
6622|/ Quebec Lambert|1|-80,44,-57,63
6623|/ Quebec Albers|1|-80,44,-57,63
6624|/ Quebec Albers|1|-80,44,-57,63
6625|/ Utah Central (ftUS)|10|-115,38,-109,42
6626|/ Utah North (ftUS)|10|-115,40,-109,43
6627|/ Utah South (ftUS)|10|-115,36,-109,39
6628|/ Hawaii zone 1|1|-157,18,-154,21
6629|/ Hawaii zone 2|1|-158,20,-155,22
6630|/ Hawaii zone 3|1|-159,21,-157,22
6631|/ Hawaii zone 4|1|-160,21,-159,23
6632|/ Hawaii zone 5|1|-161,21,-159,23
6633|/ Hawaii zone 3 (ftUS)|10|-159,21,-157,22
6634|/ UTM zone 4N|0|-161,19,-155,23
6635|/ UTM zone 5N|0|-156,18,-154,21
6636|/ UTM zone 2S|0|-171,-15,-168,-14
6637|/ Guam Map Grid|1|144,13,146,14
6646|/ Iraq National Grid|0|38,29,49,38
6667|JGD2011|49|122,17,158,47
6668|JGD2011|48|122,17,158,47
6669|/ Japan Plane Rectangular CS I|3|128,26,131,35
6670|/ Japan Plane Rectangular CS II|3|129,30,133,34
6671|/ Japan Plane Rectangular CS III|3|130,33,134,37
6672|/ Japan Plane Rectangular CS IV|3|131,32,135,35
6673|/ Japan Plane Rectangular CS V|3|133,34,136,36
6674|/ Japan Plane Rectangular CS VI|3|134,33,137,37
6675|/ Japan Plane Rectangular CS VII|3|136,34,138,38
6676|/ Japan Plane Rectangular CS VIII|3|137,34,140,39
6677|/ Japan Plane Rectangular CS IX|3|138,29,142,38
6678|/ Japan Plane Rectangular CS X|3|139,37,143,42
6679|/ Japan Plane Rectangular CS XI|3|139,41,142,44
6680|/ Japan Plane Rectangular CS XII|3|140,42,144,46
6681|/ Japan Plane Rectangular CS XIII|3|142,41,146,45
6682|/ Japan Plane Rectangular CS XIV|3|141,24,143,28
6683|/ Japan Plane Rectangular CS XV|3|126,26,129,27
6684|/ Japan Plane Rectangular CS XVI|3|122,23,126,25
6685|/ Japan Plane Rectangular CS XVII|3|131,24,132,27
6686|/ Japan Plane Rectangular CS XVIII|3|136,20,137,21
6687|/ Japan Plane Rectangular CS XIX|3|153,24,155,25
6688|/ UTM zone 51N|0|122,21,126,30
6689|/ UTM zone 52N|0|126,21,132,39
6690|/ UTM zone 53N|0|132,17,138,44
6691|/ UTM zone 54N|0|138,17,144,47
6692|/ UTM zone 55N|0|144,23,148,46
6703|/ TM 60 SW|0|-64,-57,-56,-47
6705|RDN2008|49|5,34,19,48
6706|RDN2008|48|5,34,19,48
6707|/ UTM zone 32N (N-E)|2|5,36,12,48
6708|/ UTM zone 33N (N-E)|2|12,34,18,48
6709|/ UTM zone 34N (N-E)|2|17,34,19,42
6720|/ CIG92|0|105,-11,106,-10
6721|/ CIG94|0|105,-11,106,-10
6722|/ CKIG92|0|96,-13,97,-11
6723|/ CKIG94|0|96,-13,97,-11
6732|/ MGA zone 41|0|62,-58,66,-53
6733|/ MGA zone 42|0|66,-59,73,-51
6734|/ MGA zone 43|0|72,-60,79,-49
6735|/ MGA zone 44|0|78,-59,84,-50
6736|/ MGA zone 46|0|93,-16,97,-8
6737|/ MGA zone 47|0|96,-16,101,-8
6738|/ MGA zone 59|0|168,-33,174,-25
6782|NAD83(CORS96)|49|167,14,-63,75
6783|NAD83(CORS96)|48|167,14,-63,75
6784|/ Oregon Baker zone (m)|1|-119,44,-117,46
6785|/ Oregon Baker zone (ft)|12|-119,44,-117,46
6786|/ Oregon Baker zone (m)|1|-119,44,-117,46
6787|/ Oregon Baker zone (ft)|12|-119,44,-117,46
6788|/ Oregon Bend-Klamath Falls zone (m)|1|-123,41,-120,44
6789|/ Oregon Bend-Klamath Falls zone (ft)|12|-123,41,-120,44
6790|/ Oregon Bend-Klamath Falls zone (m)|1|-123,41,-120,44
6791|/ Oregon Bend-Klamath Falls zone (ft)|12|-123,41,-120,44
6792|/ Oregon Bend-Redmond-Prineville zone (m)|1|-122,43,-119,45
6793|/ Oregon Bend-Redmond-Prineville zone (ft)|12|-122,43,-119,45
6794|/ Oregon Bend-Redmond-Prineville zone (m)|1|-122,43,-119,45
6795|/ Oregon Bend-Redmond-Prineville zone (ft)|12|-122,43,-119,45
6796|/ Oregon Bend-Burns zone (m)|1|-121,43,-118,45
6797|/ Oregon Bend-Burns zone (ft)|12|-121,43,-118,45
6798|/ Oregon Bend-Burns zone (m)|1|-121,43,-118,45
6799|/ Oregon Bend-Burns zone (ft)|12|-121,43,-118,45
6800|/ Oregon Canyonville-Grants Pass zone (m)|1|-124,42,-122,44
6801|/ Oregon Canyonville-Grants Pass zone (ft)|12|-124,42,-122,44
6802|/ Oregon Canyonville-Grants Pass zone (m)|1|-124,42,-122,44
6803|/ Oregon Canyonville-Grants Pass zone (ft)|12|-124,42,-122,44
6804|/ Oregon Columbia River East zone (m)|1|-123,45,-118,47
6805|/ Oregon Columbia River East zone (ft)|12|-123,45,-118,47
6806|/ Oregon Columbia River East zone (m)|1|-123,45,-118,47
6807|/ Oregon Columbia River East zone (ft)|12|-123,45,-118,47
6808|/ Oregon Columbia River West zone (m)|1|-125,45,-121,47
6809|/ Oregon Columbia River West zone (ft)|12|-125,45,-121,47
6810|/ Oregon Columbia River West zone (m)|1|-125,45,-121,47
6811|/ Oregon Columbia River West zone (ft)|12|-125,45,-121,47
6812|/ Oregon Cottage Grove-Canyonville zone (m)|1|-124,42,-122,44
6813|/ Oregon Cottage Grove-Canyonville zone (ft)|12|-124,42,-122,44
6814|/ Oregon Cottage Grove-Canyonville zone (m)|1|-124,42,-122,44
6815|/ Oregon Cottage Grove-Canyonville zone (ft)|12|-124,42,-122,44
6816|/ Oregon Dufur-Madras zone (m)|1|-122,44,-120,46
6817|/ Oregon Dufur-Madras zone (ft)|12|-122,44,-120,46
6818|/ Oregon Dufur-Madras zone (m)|1|-122,44,-120,46
6819|/ Oregon Dufur-Madras zone (ft)|12|-122,44,-120,46
6820|/ Oregon Eugene zone (m)|1|-124,43,-122,45
6821|/ Oregon Eugene zone (ft)|12|-124,43,-122,45
6822|/ Oregon Eugene zone (m)|1|-124,43,-122,45
6823|/ Oregon Eugene zone (ft)|12|-124,43,-122,45
6824|/ Oregon Grants Pass-Ashland zone (m)|1|-124,41,-122,43
6825|/ Oregon Grants Pass-Ashland zone (ft)|12|-124,41,-122,43
6826|/ Oregon Grants Pass-Ashland zone (m)|1|-124,41,-122,43
6827|/ Oregon Grants Pass-Ashland zone (ft)|12|-124,41,-122,43
6828|/ Oregon Gresham-Warm Springs zone (m)|1|-123,45,-121,46
6829|/ Oregon Gresham-Warm Springs zone (ft)|12|-123,45,-121,46
6830|/ Oregon Gresham-Warm Springs zone (m)|1|-123,45,-121,46
6831|/ Oregon Gresham-Warm Springs zone (ft)|12|-123,45,-121,46
6832|/ Oregon La Grande zone (m)|1|-119,45,-117,46
6833|/ Oregon La Grande zone (ft)|12|-119,45,-117,46
6834|/ Oregon La Grande zone (m)|1|-119,45,-117,46
6835|/ Oregon La Grande zone (ft)|12|-119,45,-117,46
6836|/ Oregon Ontario zone (m)|1|-118,43,-116,45
6837|/ Oregon Ontario zone (ft)|12|-118,43,-116,45
6838|/ Oregon Ontario zone (m)|1|-118,43,-116,45
6839|/ Oregon Ontario zone (ft)|12|-118,43,-116,45
6840|/ Oregon Coast zone (m)|1|-125,41,-123,47
6841|/ Oregon Coast zone (ft)|12|-125,41,-123,47
6842|/ Oregon Coast zone (m)|1|-125,41,-123,47
6843|/ Oregon Coast zone (ft)|12|-125,41,-123,47
6844|/ Oregon Pendleton zone (m)|1|-120,45,-118,47
6845|/ Oregon Pendleton zone (ft)|12|-120,45,-118,47
6846|/ Oregon Pendleton zone (m)|1|-120,45,-118,47
6847|/ Oregon Pendleton zone (ft)|12|-120,45,-118,47
6848|/ Oregon Pendleton-La Grande zone (m)|1|-119,45,-118,46
6849|/ Oregon Pendleton-La Grande zone (ft)|12|-119,45,-118,46
6850|/ Oregon Pendleton-La Grande zone (m)|1|-119,45,-118,46
6851|/ Oregon Pendleton-La Grande zone (ft)|12|-119,45,-118,46
6852|/ Oregon Portland zone (m)|1|-124,45,-122,47
6853|/ Oregon Portland zone (ft)|12|-124,45,-122,47
6854|/ Oregon Portland zone (m)|1|-124,45,-122,47
6855|/ Oregon Portland zone (ft)|12|-124,45,-122,47
6856|/ Oregon Salem zone (m)|1|-124,44,-121,46
6857|/ Oregon Salem zone (ft)|12|-124,44,-121,46
6858|/ Oregon Salem zone (m)|1|-124,44,-121,46
6859|/ Oregon Salem zone (ft)|12|-124,44,-121,46
6860|/ Oregon Santiam Pass zone (m)|1|-123,44,-121,45
6861|/ Oregon Santiam Pass zone (ft)|12|-123,44,-121,45
6862|/ Oregon Santiam Pass zone (m)|1|-123,44,-121,45
6863|/ Oregon Santiam Pass zone (ft)|12|-123,44,-121,45
6867|/ Oregon LCC (m)|1|-125,41,-116,47
6868|/ Oregon GIC Lambert (ft)|12|-125,41,-116,47
6870|/ Albania TM 2010|3|19,39,22,43
6875|/ Italy zone (N-E)|2|5,34,19,48
6876|/ Zone 12 (N-E)|2|5,34,19,48
6879|/ Wisconsin Central|1|-93,43,-86,46
6880|/ Nebraska (ftUS)|10|-105,39,-95,44
6881|Aden 1925|48|43,12,54,19
6882|Bekaa Valley 1920|48|35,33,37,35
6883|Bioko|48|8,3,10,4
6884|/ Oregon North|1|-125,43,-116,47
6885|/ Oregon North (ft)|12|-125,43,-116,47
6886|/ Oregon South|1|-125,41,-116,45
6887|/ Oregon South (ft)|12|-125,41,-116,45
6892|South East Island 1943|48|55,-5,57,-3
6894|Gambia|48|-17,13,-13,14
6915|/ UTM zone 40N|0|55,-5,57,-3
6922|/ Kansas LCC|1|-103,36,-94,41
6923|/ Kansas LCC (ftUS)|10|-103,36,-94,41
6924|/ Kansas LCC|1|-103,36,-94,41
6925|/ Kansas LCC (ftUS)|10|-103,36,-94,41
6931|/ NSIDC EASE-Grid 2.0 North|38|-180,0,180,90
6932|/ NSIDC EASE-Grid 2.0 South|39|-180,-90,180,0
6933|/ NSIDC EASE-Grid 2.0 Global|1|-180,-86,180,86
6956|/ TM-3 zone 481|0|102,9,104,23
6957|/ TM-3 zone 482|0|103,8,107,24
6958|/ TM-3 zone 491|0|106,8,110,23
6959|/ TM-3 Da Nang zone|0|106,8,109,22
6962|/ Albania LCC 2010|3|19,39,22,43
6966|/ Michigan North|10|-91,45,-83,49
6979|IGD05|49|32,29,36,34
6980|IGD05|48|32,29,36,34
6982|IG05 Intermediate CRS|49|34,29,36,34
6983|IG05 Intermediate CRS|48|34,29,36,34
6984|Israeli Grid 05|0|34,29,36,34
6986|IGD05/12|49|32,29,36,34
6987|IGD05/12|48|32,29,36,34
6989|IG05/12 Intermediate CRS|49|34,29,36,34
6990|IG05/12 Intermediate CRS|48|34,29,36,34
6991|Israeli Grid 05/12|0|34,29,36,34
6996|/ San Francisco CS13|1|-124,36,-121,39
6997|/ San Francisco CS13 (ftUS)|10|-124,36,-121,39
7005|/ UTM zone 37N|0|38,31,42,37
7006|/ UTM zone 38N|0|42,29,48,38
7007|/ UTM zone 39N|0|48,29,49,31
7034|RGSPM06 (lon-lat)|62|-58,43,-55,48
7035|RGSPM06 (lon-lat)|63|-58,43,-55,48
7036|RGR92 (lon-lat)|62|51,-25,59,-18
7037|RGR92 (lon-lat)|63|51,-25,59,-18
7038|RGM04 (lon-lat)|62|43,-15,47,-11
7039|RGM04 (lon-lat)|63|43,-15,47,-11
7040|RGFG95 (lon-lat)|62|-55,2,-49,9
7041|RGFG95 (lon-lat)|63|-55,2,-49,9
7042|RGF93 v1 (lon-lat)|62|-10,41,11,52
7057|/ IaRCS zone 1|10|-97,42,-93,44
7058|/ IaRCS zone 2|10|-94,42,-91,44
7059|/ IaRCS zone 3|10|-92,42,-90,44
7060|/ IaRCS zone 4|10|-97,42,-93,43
7061|/ IaRCS zone 5|10|-94,42,-91,44
7062|/ IaRCS zone 6|10|-97,40,-95,43
7063|/ IaRCS zone 7|10|-96,41,-94,43
7064|/ IaRCS zone 8|10|-95,41,-93,43
7065|/ IaRCS zone 9|10|-94,41,-92,43
7066|/ IaRCS zone 10|10|-93,41,-90,43
7067|/ IaRCS zone 11|10|-92,41,-90,43
7068|/ IaRCS zone 12|10|-96,40,-92,42
7069|/ IaRCS zone 13|10|-93,40,-91,42
7070|/ IaRCS zone 14|10|-92,40,-90,42
7072|RGTAAF07|49|37,-68,142,-20
7073|RGTAAF07|48|37,-68,142,-20
7074|/ UTM zone 37S|0|37,-26,42,-20
7075|/ UTM zone 38S|0|45,-50,49,-43
7076|/ UTM zone 39S|0|48,-50,55,-42
7077|/ UTM zone 40S|0|54,-50,58,-43
7078|/ UTM zone 41S|0|62,-54,66,-45
7079|/ UTM zone 42S|0|66,-54,73,-45
7080|/ UTM zone 43S|0|72,-52,79,-34
7081|/ UTM zone 44S|0|78,-43,82,-34
7084|RGF93 v1 (lon-lat)|63|-10,41,11,52
7085|RGAF09 (lon-lat)|62|-64,14,-57,19
7086|RGAF09 (lon-lat)|63|-64,14,-57,19
7087|RGTAAF07 (lon-lat)|62|37,-68,142,-20
7088|RGTAAF07 (lon-lat)|63|37,-68,142,-20
7109|/ RMTCRS St Mary (m)|1|-114,48,-113,50
7110|/ RMTCRS Blackfeet (m)|1|-114,48,-112,50
7111|/ RMTCRS Milk River (m)|1|-113,47,-108,50
7112|/ RMTCRS Fort Belknap (m)|1|-111,47,-106,50
7113|/ RMTCRS Fort Peck Assiniboine (m)|1|-108,48,-104,49
7114|/ RMTCRS Fort Peck Sioux (m)|1|-108,47,-104,50
7115|/ RMTCRS Crow (m)|1|-109,44,-106,47
7116|/ RMTCRS Bobcat (m)|1|-113,45,-110,47
7117|/ RMTCRS Billings (m)|1|-110,44,-107,48
7118|/ RMTCRS Wind River (m)|1|-110,42,-107,44
7119|/ RMTCRS St Mary (ft)|12|-114,48,-113,50
7120|/ RMTCRS Blackfeet (ft)|12|-114,48,-112,50
7121|/ RMTCRS Milk River (ft)|12|-113,47,-108,50
7122|/ RMTCRS Fort Belknap (ft)|12|-111,47,-106,50
7123|/ RMTCRS Fort Peck Assiniboine (ft)|12|-108,48,-104,49
7124|/ RMTCRS Fort Peck Sioux (ft)|12|-108,47,-104,50
7125|/ RMTCRS Crow (ft)|12|-109,44,-106,47
7126|/ RMTCRS Bobcat (ft)|12|-113,45,-110,47
7127|/ RMTCRS Billings (ft)|12|-110,44,-107,48
7128|/ RMTCRS Wind River (ftUS)|10|-110,42,-107,44
7131|/ San Francisco CS13|1|-124,36,-121,39
7132|/ San Francisco CS13 (ftUS)|10|-124,36,-121,39
7133|RGTAAF07 (lon-lat)|63|37,-68,142,-20
7135|IGD05|49|32,29,36,34
7136|IGD05|48|32,29,36,34
7138|IGD05/12|49|32,29,36,34
7139|IGD05/12|48|32,29,36,34
7142|/ Palestine Grid modified|0|34,29,40,34
7257|/ InGCS Adams (m)|1|-86,40,-84,41
7258|/ InGCS Adams (ftUS)|10|-86,40,-84,41
7259|/ InGCS Allen (m)|1|-86,40,-84,42
7260|/ InGCS Allen (ftUS)|10|-86,40,-84,42
7261|/ InGCS Bartholomew (m)|1|-87,39,-85,40
7262|/ InGCS Bartholomew (ftUS)|10|-87,39,-85,40
7263|/ InGCS Benton (m)|1|-88,40,-87,41
7264|/ InGCS Benton (ftUS)|10|-88,40,-87,41
7265|/ InGCS Blackford-Delaware (m)|1|-86,40,-85,41
7266|/ InGCS Blackford-Delaware (ftUS)|10|-86,40,-85,41
7267|/ InGCS Boone-Hendricks (m)|1|-87,39,-86,41
7268|/ InGCS Boone-Hendricks (ftUS)|10|-87,39,-86,41
7269|/ InGCS Brown (m)|1|-87,39,-86,40
7270|/ InGCS Brown (ftUS)|10|-87,39,-86,40
7271|/ InGCS Carroll (m)|1|-87,40,-86,41
7272|/ InGCS Carroll (ftUS)|10|-87,40,-86,41
7273|/ InGCS Cass (m)|1|-87,40,-86,41
7274|/ InGCS Cass (ftUS)|10|-87,40,-86,41
7275|/ InGCS Clark-Floyd-Scott (m)|1|-87,38,-85,39
7276|/ InGCS Clark-Floyd-Scott (ftUS)|10|-87,38,-85,39
7277|/ InGCS Clay (m)|1|-88,39,-86,40
7278|/ InGCS Clay (ftUS)|10|-88,39,-86,40
7279|/ InGCS Clinton (m)|1|-87,40,-86,41
7280|/ InGCS Clinton (ftUS)|10|-87,40,-86,41
7281|/ InGCS Crawford-Lawrence-Orange (m)|1|-87,38,-86,39
7282|/ InGCS Crawford-Lawrence-Orange (ftUS)|10|-87,38,-86,39
7283|/ InGCS Daviess-Greene (m)|1|-88,38,-86,40
7284|/ InGCS Daviess-Greene (ftUS)|10|-88,38,-86,40
7285|/ InGCS Dearborn-Ohio-Switzerland (m)|1|-86,38,-84,40
7286|/ InGCS Dearborn-Ohio-Switzerland (ftUS)|10|-86,38,-84,40
7287|/ InGCS Decatur-Rush (m)|1|-86,39,-85,40
7288|/ InGCS Decatur-Rush (ftUS)|10|-86,39,-85,40
7289|/ InGCS DeKalb (m)|1|-86,41,-84,42
7290|/ InGCS DeKalb (ftUS)|10|-86,41,-84,42
7291|/ InGCS Dubois-Martin (m)|1|-88,38,-86,39
7292|/ InGCS Dubois-Martin (ftUS)|10|-88,38,-86,39
7293|/ InGCS Elkhart-Kosciusko-Wabash (m)|1|-87,40,-85,42
7294|/ InGCS Elkhart-Kosciusko-Wabash (ftUS)|10|-87,40,-85,42
7295|/ InGCS Fayette-Franklin-Union (m)|1|-86,39,-84,40
7296|/ InGCS Fayette-Franklin-Union (ftUS)|10|-86,39,-84,40
7297|/ InGCS Fountain-Warren (m)|1|-88,39,-87,41
7298|/ InGCS Fountain-Warren (ftUS)|10|-88,39,-87,41
7299|/ InGCS Fulton-Marshall-St. Joseph (m)|1|-87,40,-85,42
7300|/ InGCS Fulton-Marshall-St. Joseph (ftUS)|10|-87,40,-85,42
7301|/ InGCS Gibson (m)|1|-88,38,-87,39
7302|/ InGCS Gibson (ftUS)|10|-88,38,-87,39
7303|/ InGCS Grant (m)|1|-86,40,-85,41
7304|/ InGCS Grant (ftUS)|10|-86,40,-85,41
7305|/ InGCS Hamilton-Tipton (m)|1|-87,39,-85,41
7306|/ InGCS Hamilton-Tipton (ftUS)|10|-87,39,-85,41
7307|/ InGCS Hancock-Madison (m)|1|-86,39,-85,41
7308|/ InGCS Hancock-Madison (ftUS)|10|-86,39,-85,41
7309|/ InGCS Harrison-Washington (m)|1|-87,37,-85,39
7310|/ InGCS Harrison-Washington (ftUS)|10|-87,37,-85,39
7311|/ InGCS Henry (m)|1|-86,39,-85,41
7312|/ InGCS Henry (ftUS)|10|-86,39,-85,41
7313|/ InGCS Howard-Miami (m)|1|-87,40,-85,41
7314|/ InGCS Howard-Miami (ftUS)|10|-87,40,-85,41
7315|/ InGCS Huntington-Whitley (m)|1|-86,40,-85,42
7316|/ InGCS Huntington-Whitley (ftUS)|10|-86,40,-85,42
7317|/ InGCS Jackson (m)|1|-87,38,-85,40
7318|/ InGCS Jackson (ftUS)|10|-87,38,-85,40
7319|/ InGCS Jasper-Porter (m)|1|-88,40,-86,42
7320|/ InGCS Jasper-Porter (ftUS)|10|-88,40,-86,42
7321|/ InGCS Jay (m)|1|-86,40,-84,41
7322|/ InGCS Jay (ftUS)|10|-86,40,-84,41
7323|/ InGCS Jefferson (m)|1|-86,38,-85,39
7324|/ InGCS Jefferson (ftUS)|10|-86,38,-85,39
7325|/ InGCS Jennings (m)|1|-86,38,-85,40
7326|/ InGCS Jennings (ftUS)|10|-86,38,-85,40
7327|/ InGCS Johnson-Marion (m)|1|-87,39,-85,40
7328|/ InGCS Johnson-Marion (ftUS)|10|-87,39,-85,40
7329|/ InGCS Knox (m)|1|-88,38,-87,39
7330|/ InGCS Knox (ftUS)|10|-88,38,-87,39
7331|/ InGCS LaGrange-Noble (m)|1|-86,41,-85,42
7332|/ InGCS LaGrange-Noble (ftUS)|10|-86,41,-85,42
7333|/ InGCS Lake-Newton (m)|1|-88,40,-87,42
7334|/ InGCS Lake-Newton (ftUS)|10|-88,40,-87,42
7335|/ InGCS LaPorte-Pulaski-Starke (m)|1|-87,40,-86,42
7336|/ InGCS LaPorte-Pulaski-Starke (ftUS)|10|-87,40,-86,42
7337|/ InGCS Monroe-Morgan (m)|1|-87,38,-86,40
7338|/ InGCS Monroe-Morgan (ftUS)|10|-87,38,-86,40
7339|/ InGCS Montgomery-Putnam (m)|1|-88,39,-86,41
7340|/ InGCS Montgomery-Putnam (ftUS)|10|-88,39,-86,41
7341|/ InGCS Owen (m)|1|-88,39,-86,40
7342|/ InGCS Owen (ftUS)|10|-88,39,-86,40
7343|/ InGCS Parke-Vermillion (m)|1|-88,39,-87,41
7344|/ InGCS Parke-Vermillion (ftUS)|10|-88,39,-87,41
7345|/ InGCS Perry (m)|1|-87,37,-86,39
7346|/ InGCS Perry (ftUS)|10|-87,37,-86,39
7347|/ InGCS Pike-Warrick (m)|1|-88,37,-87,39
7348|/ InGCS Pike-Warrick (ftUS)|10|-88,37,-87,39
7349|/ InGCS Posey (m)|1|-89,37,-87,39
7350|/ InGCS Posey (ftUS)|10|-89,37,-87,39
7351|/ InGCS Randolph-Wayne (m)|1|-86,39,-84,41
7352|/ InGCS Randolph-Wayne (ftUS)|10|-86,39,-84,41
7353|/ InGCS Ripley (m)|1|-86,38,-85,40
7354|/ InGCS Ripley (ftUS)|10|-86,38,-85,40
7355|/ InGCS Shelby (m)|1|-86,39,-85,40
7356|/ InGCS Shelby (ftUS)|10|-86,39,-85,40
7357|/ InGCS Spencer (m)|1|-88,37,-86,39
7358|/ InGCS Spencer (ftUS)|10|-88,37,-86,39
7359|/ InGCS Steuben (m)|1|-86,41,-84,42
7360|/ InGCS Steuben (ftUS)|10|-86,41,-84,42
7361|/ InGCS Sullivan (m)|1|-88,38,-87,40
7362|/ InGCS Sullivan (ftUS)|10|-88,38,-87,40
7363|/ InGCS Tippecanoe-White (m)|1|-88,40,-86,41
7364|/ InGCS Tippecanoe-White (ftUS)|10|-88,40,-86,41
7365|/ InGCS Vanderburgh (m)|1|-88,37,-87,39
7366|/ InGCS Vanderburgh (ftUS)|10|-88,37,-87,39
7367|/ InGCS Vigo (m)|1|-88,39,-87,40
7368|/ InGCS Vigo (ftUS)|10|-88,39,-87,40
7369|/ InGCS Wells (m)|1|-86,40,-85,41
7370|/ InGCS Wells (ftUS)|10|-86,40,-85,41
7372|ONGD14|49|51,14,64,27
7373|ONGD14|48|51,14,64,27
7374|/ UTM zone 39N|0|51,14,55,20
7375|/ UTM zone 40N|0|54,14,61,27
7376|/ UTM zone 41N|0|60,16,64,25
7528|/ WISCRS Adams and Juneau (m)|1|-91,43,-89,45
7529|/ WISCRS Ashland (m)|1|-91,45,-90,48
7530|/ WISCRS Barron (m)|1|-93,45,-91,46
7531|/ WISCRS Bayfield (m)|1|-92,46,-90,48
7532|/ WISCRS Brown (m)|1|-89,44,-87,45
7533|/ WISCRS Buffalo (m)|1|-93,44,-91,45
7534|/ WISCRS Burnett (m)|1|-93,45,-92,47
7535|/ WISCRS Calumet, Fond du Lac, Outagamie and Winnebago (m)|1|-89,43,-88,45
7536|/ WISCRS Chippewa (m)|1|-92,44,-90,46
7537|/ WISCRS Clark (m)|1|-91,44,-90,46
7538|/ WISCRS Columbia (m)|1|-90,43,-89,44
7539|/ WISCRS Crawford (m)|1|-92,42,-90,44
7540|/ WISCRS Dane (m)|1|-90,42,-89,44
7541|/ WISCRS Dodge and Jefferson (m)|1|-90,42,-88,44
7542|/ WISCRS Door (m)|1|-88,44,-86,46
7543|/ WISCRS Douglas (m)|1|-93,46,-91,47
7544|/ WISCRS Dunn (m)|1|-93,44,-91,46
7545|/ WISCRS Eau Claire (m)|1|-92,44,-90,45
7546|/ WISCRS Florence (m)|1|-89,45,-88,47
7547|/ WISCRS Forest (m)|1|-90,45,-88,47
7548|/ WISCRS Grant (m)|1|-92,42,-90,44
7549|/ WISCRS Green and Lafayette (m)|1|-91,42,-89,43
7550|/ WISCRS Green Lake and Marquette (m)|1|-90,43,-88,44
7551|/ WISCRS Iowa (m)|1|-91,42,-89,44
7552|/ WISCRS Iron (m)|1|-91,45,-89,47
7553|/ WISCRS Jackson (m)|1|-92,44,-90,45
7554|/ WISCRS Kenosha, Milwaukee, Ozaukee and Racine (m)|1|-89,42,-87,44
7555|/ WISCRS Kewaunee, Manitowoc and Sheboygan (m)|1|-89,43,-87,45
7556|/ WISCRS La Crosse (m)|1|-92,43,-90,45
7557|/ WISCRS Langlade (m)|1|-90,45,-88,46
7558|/ WISCRS Lincoln (m)|1|-91,45,-89,46
7559|/ WISCRS Marathon (m)|1|-91,44,-89,46
7560|/ WISCRS Marinette (m)|1|-89,44,-87,46
7561|/ WISCRS Menominee (m)|1|-89,44,-88,46
7562|/ WISCRS Monroe (m)|1|-91,43,-90,45
7563|/ WISCRS Oconto (m)|1|-89,44,-87,46
7564|/ WISCRS Oneida (m)|1|-91,45,-89,46
7565|/ WISCRS Pepin and Pierce (m)|1|-93,44,-91,45
7566|/ WISCRS Polk (m)|1|-93,45,-92,46
7567|/ WISCRS Portage (m)|1|-90,44,-89,45
7568|/ WISCRS Price (m)|1|-91,45,-90,46
7569|/ WISCRS Richland (m)|1|-91,43,-90,44
7570|/ WISCRS Rock (m)|1|-90,42,-88,43
7571|/ WISCRS Rusk (m)|1|-92,45,-90,46
7572|/ WISCRS Sauk (m)|1|-91,43,-89,44
7573|/ WISCRS Sawyer (m)|1|-92,45,-90,47
7574|/ WISCRS Shawano (m)|1|-90,44,-88,46
7575|/ WISCRS St. Croix (m)|1|-93,44,-92,46
7576|/ WISCRS Taylor (m)|1|-91,45,-90,46
7577|/ WISCRS Trempealeau (m)|1|-92,43,-91,45
7578|/ WISCRS Vernon (m)|1|-92,43,-90,44
7579|/ WISCRS Vilas (m)|1|-91,45,-88,47
7580|/ WISCRS Walworth (m)|1|-89,42,-88,43
7581|/ WISCRS Washburn (m)|1|-93,45,-91,47
7582|/ WISCRS Washington (m)|1|-89,43,-88,44
7583|/ WISCRS Waukesha (m)|1|-89,42,-88,44
7584|/ WISCRS Waupaca (m)|1|-90,44,-88,45
7585|/ WISCRS Waushara (m)|1|-90,43,-88,45
7586|/ WISCRS Wood (m)|1|-91,44,-89,45
7587|/ WISCRS Adams and Juneau (ftUS)|10|-91,43,-89,45
7588|/ WISCRS Ashland (ftUS)|10|-91,45,-90,48
7589|/ WISCRS Barron (ftUS)|10|-93,45,-91,46
7590|/ WISCRS Bayfield (ftUS)|10|-92,46,-90,48
7591|/ WISCRS Brown (ftUS)|10|-89,44,-87,45
7592|/ WISCRS Buffalo (ftUS)|10|-93,44,-91,45
7593|/ WISCRS Burnett (ftUS)|10|-93,45,-92,47
7594|/ WISCRS Calumet, Fond du Lac, Outagamie and Winnebago (ftUS)|10|-89,43,-88,45
7595|/ WISCRS Chippewa (ftUS)|10|-92,44,-90,46
7596|/ WISCRS Clark (ftUS)|10|-91,44,-90,46
7597|/ WISCRS Columbia (ftUS)|10|-90,43,-89,44
7598|/ WISCRS Crawford (ftUS)|10|-92,42,-90,44
7599|/ WISCRS Dane (ftUS)|10|-90,42,-89,44
7600|/ WISCRS Dodge and Jefferson (ftUS)|10|-90,42,-88,44
7601|/ WISCRS Door (ftUS)|10|-88,44,-86,46
7602|/ WISCRS Douglas (ftUS)|10|-93,46,-91,47
7603|/ WISCRS Dunn (ftUS)|10|-93,44,-91,46
7604|/ WISCRS Eau Claire (ftUS)|10|-92,44,-90,45
7605|/ WISCRS Florence (ftUS)|10|-89,45,-88,47
7606|/ WISCRS Forest (ftUS)|10|-90,45,-88,47
7607|/ WISCRS Grant (ftUS)|10|-92,42,-90,44
7608|/ WISCRS Green and Lafayette (ftUS)|10|-91,42,-89,43
7609|/ WISCRS Green Lake and Marquette (ftUS)|10|-90,43,-88,44
7610|/ WISCRS Iowa (ftUS)|10|-91,42,-89,44
7611|/ WISCRS Iron (ftUS)|10|-91,45,-89,47
7612|/ WISCRS Jackson (ftUS)|10|-92,44,-90,45
7613|/ WISCRS Kenosha, Milwaukee, Ozaukee and Racine (ftUS)|10|-89,42,-87,44
7614|/ WISCRS Kewaunee, Manitowoc and Sheboygan (ftUS)|10|-89,43,-87,45
7615|/ WISCRS La Crosse (ftUS)|10|-92,43,-90,45
7616|/ WISCRS Langlade (ftUS)|10|-90,45,-88,46
7617|/ WISCRS Lincoln (ftUS)|10|-91,45,-89,46
7618|/ WISCRS Marathon (ftUS)|10|-91,44,-89,46
7619|/ WISCRS Marinette (ftUS)|10|-89,44,-87,46
7620|/ WISCRS Menominee (ftUS)|10|-89,44,-88,46
7621|/ WISCRS Monroe (ftUS)|10|-91,43,-90,45
7622|/ WISCRS Oconto (ftUS)|10|-89,44,-87,46
7623|/ WISCRS Oneida (ftUS)|10|-91,45,-89,46
7624|/ WISCRS Pepin and Pierce (ftUS)|10|-93,44,-91,45
7625|/ WISCRS Polk (ftUS)|10|-93,45,-92,46
7626|/ WISCRS Portage (ftUS)|10|-90,44,-89,45
7627|/ WISCRS Price (ftUS)|10|-91,45,-90,46
7628|/ WISCRS Richland (ftUS)|10|-91,43,-90,44
7629|/ WISCRS Rock (ftUS)|10|-90,42,-88,43
7630|/ WISCRS Rusk (ftUS)|10|-92,45,-90,46
7631|/ WISCRS Sauk (ftUS)|10|-91,43,-89,44
7632|/ WISCRS Sawyer (ftUS)|10|-92,45,-90,47
7633|/ WISCRS Shawano (ftUS)|10|-90,44,-88,46
7634|/ WISCRS St. Croix (ftUS)|10|-93,44,-92,46
7635|/ WISCRS Taylor (ftUS)|10|-91,45,-90,46
7636|/ WISCRS Trempealeau (ftUS)|10|-92,43,-91,45
7637|/ WISCRS Vernon (ftUS)|10|-92,43,-90,44
7638|/ WISCRS Vilas (ftUS)|10|-91,45,-88,47
7639|/ WISCRS Walworth (ftUS)|10|-89,42,-88,43
7640|/ WISCRS Washburn (ftUS)|10|-93,45,-91,47
7641|/ WISCRS Washington (ftUS)|10|-89,43,-88,44
7642|/ WISCRS Waukesha (ftUS)|10|-89,42,-88,44
7643|/ WISCRS Waupaca (ftUS)|10|-90,44,-88,45
7644|/ WISCRS Waushara (ftUS)|10|-90,43,-88,45
7645|/ WISCRS Wood (ftUS)|10|-91,44,-89,45
7657|WGS 84 (G730)|49|-180,-90,180,90
7659|WGS 84 (G873)|49|-180,-90,180,90
7661|WGS 84 (G1150)|49|-180,-90,180,90
7663|WGS 84 (G1674)|49|-180,-90,180,90
7665|WGS 84 (G1762)|49|-180,-90,180,90
7678|PZ-90.02|49|-180,-90,180,90
7680|PZ-90.11|49|-180,-90,180,90
7682|GSK-2011|49|18,39,-168,86
7683|GSK-2011|48|18,39,-168,86
7685|Kyrg-06|49|69,39,81,44
7686|Kyrg-06|48|69,39,81,44
7692|/ zone 1|0|69,39,71,41
7693|/ zone 2|0|70,39,74,43
7694|/ zone 3|0|73,39,77,44
7695|/ zone 4|0|76,40,80,43
7696|/ zone 5|0|79,41,81,43
7755|/ India NSF LCC|1|65,3,98,36
7756|/ Andhra Pradesh|1|76,12,85,20
7757|/ Arunachal Pradesh|1|91,26,98,30
7758|/ Assam|1|89,24,97,28
7759|/ Bihar|1|83,24,89,28
7760|/ Delhi|1|76,28,78,29
7761|/ Gujarat|1|68,20,75,25
7762|/ Haryana|1|74,27,78,31
7763|/ Himachal Pradesh|1|75,30,79,34
7764|/ Jammu and Kashmir|1|73,32,80,36
7765|/ Jharkhand|1|83,21,88,26
7766|/ Madhya Pradesh|1|74,21,83,27
7767|/ Maharashtra|1|72,15,81,23
7768|/ Manipur|1|92,23,95,26
7769|/ Meghalaya|1|89,25,93,27
7770|/ Nagaland|1|93,25,96,28
7771|/ India Northeast|1|89,21,98,30
7772|/ Orissa|1|81,17,88,23
7773|/ Punjab|1|73,29,77,33
7774|/ Rajasthan|1|69,23,79,31
7775|/ Uttar Pradesh|1|77,23,85,31
7776|/ Uttaranchal|1|77,28,82,32
7777|/ Andaman and Nicobar|1|92,6,95,14
7778|/ Chhattisgarh|1|80,17,85,25
7779|/ Goa|1|73,14,75,16
7780|/ Karnataka|1|74,11,79,19
7781|/ Kerala|1|74,8,78,13
7782|/ Lakshadweep|1|72,8,74,12
7783|/ Mizoram|1|92,21,94,25
7784|/ Sikkim|1|88,27,89,29
7785|/ Tamil Nadu|1|76,8,81,14
7786|/ Tripura|1|91,22,93,25
7787|/ West Bengal|1|85,21,90,28
7791|/ UTM zone 32N|0|5,36,12,48
7792|/ UTM zone 33N|0|12,34,18,48
7793|/ UTM zone 34N|0|17,34,19,42
7794|/ Italy zone (E-N)|0|5,34,19,48
7795|/ Zone 12 (E-N)|0|5,34,19,48
7797|BGS2005|49|22,41,32,45
7798|BGS2005|48|22,41,32,45
7799|/ UTM zone 34N (N-E)|11|22,41,24,45
7800|/ UTM zone 35N (N-E)|11|24,41,31,45
7801|/ CCS2005|11|22,41,29,45
7803|/ UTM zone 34N|0|22,41,24,45
7804|/ UTM zone 35N|0|24,41,31,45
7805|/ UTM zone 36N|0|30,42,32,44
7816|WGS 84 (Transit)|49|-180,-90,180,90
7825|/ CS63 zone X1|3|22,47,26,52
7826|/ CS63 zone X2|3|25,47,29,52
7827|/ CS63 zone X3|3|28,45,32,53
7828|/ CS63 zone X4|3|31,44,35,53
7829|/ CS63 zone X5|3|34,44,38,53
7830|/ CS63 zone X6|3|37,46,41,51
7831|/ CS63 zone X7|3|40,48,41,50
7843|GDA2020|49|93,-61,174,-8
7844|GDA2020|48|93,-61,174,-8
7845|/ GA LCC|0|112,-44,154,-9
7846|/ MGA zone 46|0|93,-16,97,-8
7847|/ MGA zone 47|0|96,-16,101,-8
7848|/ MGA zone 48|0|102,-35,109,-8
7849|/ MGA zone 49|0|108,-38,115,-10
7850|/ MGA zone 50|0|114,-39,121,-12
7851|/ MGA zone 51|0|120,-39,127,-10
7852|/ MGA zone 52|0|125,-38,132,-9
7853|/ MGA zone 53|0|132,-41,139,-8
7854|/ MGA zone 54|0|138,-49,145,-9
7855|/ MGA zone 55|0|144,-51,151,-9
7856|/ MGA zone 56|0|150,-59,156,-13
7857|/ MGA zone 57|0|156,-61,163,-14
7858|/ MGA zone 58|0|162,-60,168,-25
7859|/ MGA zone 59|0|168,-33,174,-25
7877|/ SHLG71|0|-6,-17,-5,-15
7878|/ UTM zone 30S|0|-6,-17,-5,-15
7880|St. Helena Tritan|49|-6,-17,-5,-15
7881|St. Helena Tritan|48|-6,-17,-5,-15
7882|/ SHLG(Tritan)|0|-6,-17,-5,-15
7883|/ UTM zone 30S|0|-6,-17,-5,-15
7885|SHGD2015|49|-6,-17,-5,-15
7886|SHGD2015|48|-6,-17,-5,-15
7887|SHMG2015|0|-6,-17,-5,-15
7899|/ Vicgrid|0|140,-40,151,-33
7900|ITRF88|49|-180,-90,180,90
7901|ITRF89|49|-180,-90,180,90
7902|ITRF90|49|-180,-90,180,90
7903|ITRF91|49|-180,-90,180,90
7904|ITRF92|49|-180,-90,180,90
7905|ITRF93|49|-180,-90,180,90
7906|ITRF94|49|-180,-90,180,90
7907|ITRF96|49|-180,-90,180,90
7908|ITRF97|49|-180,-90,180,90
7909|ITRF2000|49|-180,-90,180,90
7910|ITRF2005|49|-180,-90,180,90
7911|ITRF2008|49|-180,-90,180,90
7912|ITRF2014|49|-180,-90,180,90
7915|ETRF89|49|-17,33,39,85
7917|ETRF90|49|-17,33,39,85
7919|ETRF91|49|-17,33,39,85
7921|ETRF92|49|-17,33,39,85
7923|ETRF93|49|-17,33,39,85
7925|ETRF94|49|-17,33,39,85
7927|ETRF96|49|-17,33,39,85
7929|ETRF97|49|-17,33,39,85
7931|ETRF2000|49|-17,33,39,85
7991|/ MTM zone 10|1|-81,42,-77,48
7992|/ UTM zone 33S|0|11,-7,13,-5
8013|/ ALB2020|0|117,-36,119,-34
8014|/ BIO2020|0|114,-23,116,-20
8015|/ BRO2020|0|122,-19,123,-16
8016|/ BCG2020|0|115,-34,116,-33
8017|/ CARN2020|0|113,-26,114,-23
8018|/ CIG2020|0|105,-11,106,-10
8019|/ CKIG2020|0|96,-13,97,-11
8020|/ COL2020|0|115,-35,117,-33
8021|/ ESP2020|0|121,-35,123,-33
8022|/ EXM2020|0|113,-23,115,-21
8023|/ GCG2020|0|114,-30,115,-28
8024|/ GOLD2020|0|121,-33,122,-28
8025|/ JCG2020|0|114,-31,116,-29
8026|/ KALB2020|0|113,-29,115,-27
8027|/ KAR2020|0|116,-21,118,-20
8028|/ KUN2020|0|128,-17,129,-14
8029|/ LCG2020|0|115,-32,116,-30
8030|/ MRCG2020|0|114,-35,116,-33
8031|/ PCG2020|0|115,-34,117,-31
8032|/ PHG2020|0|118,-21,119,-20
8035|/ TM Zone 20N (ftUS)|10|-63,9,-59,13
8036|/ TM Zone 21N (ftUS)|10|-60,9,-57,13
8042|Gusterberg (Ferro)|48|12,46,17,52
8043|St. Stephen (Ferro)|48|14,47,19,51
8058|/ NSW Lambert|0|140,-38,154,-28
8059|/ SA Lambert|0|128,-39,142,-25
8065|/ PCCS zone 1 (ft)|12|-112,31,-110,33
8066|/ PCCS zone 2 (ft)|12|-113,31,-111,33
8067|/ PCCS zone 3 (ft)|12|-114,31,-112,33
8068|/ PCCS zone 4 (ft)|12|-111,32,-110,33
8082|/ MTM NS 2010 zone 4|0|-63,44,-59,48
8083|/ MTM NS 2010 zone 5|0|-67,43,-63,47
8085|ISN2016|49|-31,59,-5,70
8086|ISN2016|48|-31,59,-5,70
8088|/ Lambert 2016|1|-31,59,-5,70
8090|/ WISCRS Florence (m)|1|-89,45,-88,47
8091|/ WISCRS Florence (ftUS)|10|-89,45,-88,47
8092|/ WISCRS Eau Claire (m)|1|-92,44,-90,45
8093|/ WISCRS Eau Claire (ftUS)|10|-92,44,-90,45
8095|/ WISCRS Wood (m)|1|-91,44,-89,45
8096|/ WISCRS Wood (ftUS)|10|-91,44,-89,45
8097|/ WISCRS Waushara (m)|1|-90,43,-88,45
8098|/ WISCRS Waushara (ftUS)|10|-90,43,-88,45
8099|/ WISCRS Waupaca (m)|1|-90,44,-88,45
8100|/ WISCRS Waupaca (ftUS)|10|-90,44,-88,45
8101|/ WISCRS Waukesha (m)|1|-89,42,-88,44
8102|/ WISCRS Waukesha (ftUS)|10|-89,42,-88,44
8103|/ WISCRS Washington (m)|1|-89,43,-88,44
8104|/ WISCRS Washington (ftUS)|10|-89,43,-88,44
8105|/ WISCRS Washburn (m)|1|-93,45,-91,47
8106|/ WISCRS Washburn (ftUS)|10|-93,45,-91,47
8107|/ WISCRS Walworth (m)|1|-89,42,-88,43
8108|/ WISCRS Walworth (ftUS)|10|-89,42,-88,43
8109|/ WISCRS Vilas (m)|1|-91,45,-88,47
8110|/ WISCRS Vilas (ftUS)|10|-91,45,-88,47
8111|/ WISCRS Vernon (m)|1|-92,43,-90,44
8112|/ WISCRS Vernon (ftUS)|10|-92,43,-90,44
8113|/ WISCRS Trempealeau (m)|1|-92,43,-91,45
8114|/ WISCRS Trempealeau (ftUS)|10|-92,43,-91,45
8115|/ WISCRS Taylor (m)|1|-91,45,-90,46
8116|/ WISCRS Taylor (ftUS)|10|-91,45,-90,46
8117|/ WISCRS St. Croix (m)|1|-93,44,-92,46
8118|/ WISCRS St. Croix (ftUS)|10|-93,44,-92,46
8119|/ WISCRS Shawano (m)|1|-90,44,-88,46
8120|/ WISCRS Shawano (ftUS)|10|-90,44,-88,46
8121|/ WISCRS Sawyer (m)|1|-92,45,-90,47
8122|/ WISCRS Sawyer (ftUS)|10|-92,45,-90,47
8123|/ WISCRS Sauk (m)|1|-91,43,-89,44
8124|/ WISCRS Sauk (ftUS)|10|-91,43,-89,44
8125|/ WISCRS Rusk (m)|1|-92,45,-90,46
8126|/ WISCRS Rusk (ftUS)|10|-92,45,-90,46
8127|/ WISCRS Rock (m)|1|-90,42,-88,43
8128|/ WISCRS Rock (ftUS)|10|-90,42,-88,43
8129|/ WISCRS Richland (m)|1|-91,43,-90,44
8130|/ WISCRS Richland (ftUS)|10|-91,43,-90,44
8131|/ WISCRS Price (m)|1|-91,45,-90,46
8132|/ WISCRS Price (ftUS)|10|-91,45,-90,46
8133|/ WISCRS Portage (m)|1|-90,44,-89,45
8134|/ WISCRS Portage (ftUS)|10|-90,44,-89,45
8135|/ WISCRS Polk (m)|1|-93,45,-92,46
8136|/ WISCRS Polk (ftUS)|10|-93,45,-92,46
8137|/ WISCRS Pepin and Pierce (m)|1|-93,44,-91,45
8138|/ WISCRS Pepin and Pierce (ftUS)|10|-93,44,-91,45
8139|/ WISCRS Oneida (m)|1|-91,45,-89,46
8140|/ WISCRS Oneida (ftUS)|10|-91,45,-89,46
8141|/ WISCRS Oconto (m)|1|-89,44,-87,46
8142|/ WISCRS Oconto (ftUS)|10|-89,44,-87,46
8143|/ WISCRS Monroe (m)|1|-91,43,-90,45
8144|/ WISCRS Monroe (ftUS)|10|-91,43,-90,45
8145|/ WISCRS Menominee (m)|1|-89,44,-88,46
8146|/ WISCRS Menominee (ftUS)|10|-89,44,-88,46
8147|/ WISCRS Marinette (m)|1|-89,44,-87,46
8148|/ WISCRS Marinette (ftUS)|10|-89,44,-87,46
8149|/ WISCRS Marathon (m)|1|-91,44,-89,46
8150|/ WISCRS Marathon (ftUS)|10|-91,44,-89,46
8151|/ WISCRS Lincoln (m)|1|-91,45,-89,46
8152|/ WISCRS Lincoln (ftUS)|10|-91,45,-89,46
8153|/ WISCRS Langlade (m)|1|-90,45,-88,46
8154|/ WISCRS Langlade (ftUS)|10|-90,45,-88,46
8155|/ WISCRS La Crosse (m)|1|-92,43,-90,45
8156|/ WISCRS La Crosse (ftUS)|10|-92,43,-90,45
8157|/ WISCRS Kewaunee, Manitowoc and Sheboygan (m)|1|-89,43,-87,45
8158|/ WISCRS Kewaunee, Manitowoc and Sheboygan (ftUS)|10|-89,43,-87,45
8159|/ WISCRS Kenosha, Milwaukee, Ozaukee and Racine (m)|1|-89,42,-87,44
8160|/ WISCRS Kenosha, Milwaukee, Ozaukee and Racine (ftUS)|10|-89,42,-87,44
8161|/ WISCRS Jackson (m)|1|-92,44,-90,45
8162|/ WISCRS Jackson (ftUS)|10|-92,44,-90,45
8163|/ WISCRS Iron (m)|1|-91,45,-89,47
8164|/ WISCRS Iron (ftUS)|10|-91,45,-89,47
8165|/ WISCRS Iowa (m)|1|-91,42,-89,44
8166|/ WISCRS Iowa (ftUS)|10|-91,42,-89,44
8167|/ WISCRS Green Lake and Marquette (m)|1|-90,43,-88,44
8168|/ WISCRS Green Lake and Marquette (ftUS)|10|-90,43,-88,44
8169|/ WISCRS Green and Lafayette (m)|1|-91,42,-89,43
8170|/ WISCRS Green and Lafayette (ftUS)|10|-91,42,-89,43
8171|/ WISCRS Grant (m)|1|-92,42,-90,44
8172|/ WISCRS Grant (ftUS)|10|-92,42,-90,44
8173|/ WISCRS Forest (m)|1|-90,45,-88,47
8177|/ WISCRS Forest (ftUS)|10|-90,45,-88,47
8179|/ WISCRS Dunn (m)|1|-93,44,-91,46
8180|/ WISCRS Dunn (ftUS)|10|-93,44,-91,46
8181|/ WISCRS Douglas (m)|1|-93,46,-91,47
8182|/ WISCRS Douglas (ftUS)|10|-93,46,-91,47
8184|/ WISCRS Door (m)|1|-88,44,-86,46
8185|/ WISCRS Door (ftUS)|10|-88,44,-86,46
8187|/ WISCRS Dodge and Jefferson (m)|1|-90,42,-88,44
8189|/ WISCRS Dodge and Jefferson (ftUS)|10|-90,42,-88,44
8191|/ WISCRS Dane (m)|1|-90,42,-89,44
8193|/ WISCRS Dane (ftUS)|10|-90,42,-89,44
8196|/ WISCRS Crawford (m)|1|-92,42,-90,44
8197|/ WISCRS Crawford (ftUS)|10|-92,42,-90,44
8198|/ WISCRS Columbia (m)|1|-90,43,-89,44
8200|/ WISCRS Columbia (ftUS)|10|-90,43,-89,44
8201|/ WISCRS Clark (m)|1|-91,44,-90,46
8202|/ WISCRS Clark (ftUS)|10|-91,44,-90,46
8203|/ WISCRS Chippewa (m)|1|-92,44,-90,46
8204|/ WISCRS Chippewa (ftUS)|10|-92,44,-90,46
8205|/ WISCRS Calumet, Fond du Lac, Outagamie and Winnebago (m)|1|-89,43,-88,45
8206|/ WISCRS Calumet, Fond du Lac, Outagamie and Winnebago (ftUS)|10|-89,43,-88,45
8207|/ WISCRS Burnett (m)|1|-93,45,-92,47
8208|/ WISCRS Burnett (ftUS)|10|-93,45,-92,47
8209|/ WISCRS Buffalo (m)|1|-93,44,-91,45
8210|/ WISCRS Buffalo (ftUS)|10|-93,44,-91,45
8212|/ WISCRS Brown (m)|1|-89,44,-87,45
8213|/ WISCRS Brown (ftUS)|10|-89,44,-87,45
8214|/ WISCRS Bayfield (m)|1|-92,46,-90,48
8216|/ WISCRS Bayfield (ftUS)|10|-92,46,-90,48
8218|/ WISCRS Barron (m)|1|-93,45,-91,46
8220|/ WISCRS Barron (ftUS)|10|-93,45,-91,46
8222|/ WISCRS Ashland (m)|1|-91,45,-90,48
8224|/ WISCRS Ashland (ftUS)|10|-91,45,-90,48
8225|/ WISCRS Adams and Juneau (m)|1|-91,43,-89,45
8226|/ WISCRS Adams and Juneau (ftUS)|10|-91,43,-89,45
8231|NAD83(CSRS96)|49|-142,38,-40,87
8232|NAD83(CSRS96)|48|-142,38,-40,87
8235|NAD83(CSRS)v2|49|-142,38,-40,87
8237|NAD83(CSRS)v2|48|-142,38,-40,87
8239|NAD83(CSRS)v3|49|-142,38,-40,87
8240|NAD83(CSRS)v3|48|-142,38,-40,87
8244|NAD83(CSRS)v4|49|-142,38,-40,87
8246|NAD83(CSRS)v4|48|-142,38,-40,87
8248|NAD83(CSRS)v5|49|-142,38,-40,87
8249|NAD83(CSRS)v5|48|-142,38,-40,87
8251|NAD83(CSRS)v6|49|-142,38,-40,87
8252|NAD83(CSRS)v6|48|-142,38,-40,87
8254|NAD83(CSRS)v7|49|-142,38,-40,87
8255|NAD83(CSRS)v7|48|-142,38,-40,87
8311|/ Oregon Burns-Harper zone (m)|1|-119,43,-117,45
8312|/ Oregon Burns-Harper zone (ft)|12|-119,43,-117,45
8313|/ Oregon Canyon City-Burns zone (m)|1|-120,43,-118,45
8314|/ Oregon Canyon City-Burns zone (ft)|12|-120,43,-118,45
8315|/ Oregon Coast Range North zone (m)|1|-124,45,-123,46
8316|/ Oregon Coast Range North zone (ft)|12|-124,45,-123,46
8317|/ Oregon Dayville-Prairie City zone (m)|1|-120,44,-118,45
8318|/ Oregon Dayville-Prairie City zone (ft)|12|-120,44,-118,45
8319|/ Oregon Denio-Burns zone (m)|1|-120,41,-117,44
8320|/ Oregon Denio-Burns zone (ft)|12|-120,41,-117,44
8321|/ Oregon Halfway zone (m)|1|-118,44,-116,46
8322|/ Oregon Halfway zone (ft)|12|-118,44,-116,46
8323|/ Oregon Medford-Diamond Lake zone (m)|1|-123,42,-121,44
8324|/ Oregon Medford-Diamond Lake zone (ft)|12|-123,42,-121,44
8325|/ Oregon Mitchell zone (m)|1|-121,44,-119,45
8326|/ Oregon Mitchell zone (ft)|12|-121,44,-119,45
8327|/ Oregon North Central zone (m)|1|-122,44,-119,46
8328|/ Oregon North Central zone (ft)|12|-122,44,-119,46
8329|/ Oregon Ochoco Summit zone (m)|1|-122,44,-120,45
8330|/ Oregon Ochoco Summit zone (ft)|12|-122,44,-120,45
8331|/ Oregon Owyhee zone (m)|1|-119,41,-116,44
8332|/ Oregon Owyhee zone (ft)|12|-119,41,-116,44
8333|/ Oregon Pilot Rock-Ukiah zone (m)|1|-120,44,-118,47
8334|/ Oregon Pilot Rock-Ukiah zone (ft)|12|-120,44,-118,47
8335|/ Oregon Prairie City-Brogan zone (m)|1|-119,44,-117,46
8336|/ Oregon Prairie City-Brogan zone (ft)|12|-119,44,-117,46
8337|/ Oregon Riley-Lakeview zone (m)|1|-121,41,-119,44
8338|/ Oregon Riley-Lakeview zone (ft)|12|-121,41,-119,44
8339|/ Oregon Siskiyou Pass zone (m)|1|-123,41,-121,43
8340|/ Oregon Siskiyou Pass zone (ft)|12|-123,41,-121,43
8341|/ Oregon Ukiah-Fox zone (m)|1|-120,44,-118,46
8342|/ Oregon Ukiah-Fox zone (ft)|12|-120,44,-118,46
8343|/ Oregon Wallowa zone (m)|1|-119,45,-116,47
8344|/ Oregon Wallowa zone (ft)|12|-119,45,-116,47
8345|/ Oregon Warner Highway zone (m)|1|-121,41,-119,43
8346|/ Oregon Warner Highway zone (ft)|12|-121,41,-119,43
8347|/ Oregon Willamette Pass zone (m)|1|-123,42,-121,45
8348|/ Oregon Willamette Pass zone (ft)|12|-123,42,-121,45
8351|S-JTSK [JTSK03]|48|16,47,23,50
8352|/ Krovak|5|16,47,23,50
8353|/ Krovak East North|1|16,47,23,50
8379|/ NCRS Las Vegas (m)|1|-116,35,-114,37
8380|/ NCRS Las Vegas (ftUS)|10|-116,35,-114,37
8381|/ NCRS Las Vegas high (m)|1|-116,35,-114,37
8382|/ NCRS Las Vegas high (ftUS)|10|-116,35,-114,37
8383|/ NCRS Las Vegas (m)|1|-116,35,-114,37
8384|/ NCRS Las Vegas (ftUS)|10|-116,35,-114,37
8385|/ NCRS Las Vegas high (m)|1|-116,35,-114,37
8387|/ NCRS Las Vegas high (ftUS)|10|-116,35,-114,37
8391|/ WEIPA94|0|141,-14,143,-11
8395|/ Gauss-Kruger CM 9E|0|8,53,11,54
8399|ETRF2005|49|-17,33,39,85
8403|ETRF2014|49|-17,33,39,85
8426|Hong Kong Geodetic CS|49|113,22,115,23
8427|Hong Kong Geodetic CS|48|113,22,115,23
8428|Macao 1920|48|113,22,114,23
8430|Macao 2008|49|113,22,114,23
8431|Macao 2008|48|113,22,114,23
8433|/ Macao Grid|2|113,22,114,23
8441|/ Laborde Grid|3|43,-26,51,-11
8449|NAD83(FBN)|49|144,-15,-64,50
8455|/ UTM zone 53S|0|136,-67,139,-65
8456|/ UTM zone 54S|0|138,-68,142,-66
8518|/ KS RCS zone 1|10|-103,38,-101,41
8519|/ KS RCS zone 2|10|-102,38,-100,41
8520|/ KS RCS zone 3|10|-101,38,-100,41
8521|/ KS RCS zone 4|10|-101,38,-99,41
8522|/ KS RCS zone 5|10|-100,38,-98,41
8523|/ KS RCS zone 6|10|-99,38,-97,41
8524|/ KS RCS zone 7|10|-98,38,-96,41
8525|/ KS RCS zone 8|10|-97,38,-95,40
8526|/ KS RCS zone 9|10|-97,38,-95,39
8527|/ KS RCS zone 10|10|-97,39,-94,41
8528|/ KS RCS zone 11|10|-97,38,-94,40
8529|/ KS RCS zone 12|10|-103,36,-101,39
8531|/ KS RCS zone 13|10|-102,36,-100,39
8533|/ KS RCS zone 14|10|-101,36,-99,39
8534|/ KS RCS zone 15|10|-100,36,-98,39
8535|/ KS RCS zone 16|10|-100,36,-98,39
8536|/ KS RCS zone 17|10|-99,37,-96,39
8538|/ KS RCS zone 18|10|-99,36,-96,38
8539|/ KS RCS zone 19|10|-97,36,-95,39
8540|/ KS RCS zone 20|10|-96,36,-94,39
8542|NAD83(FBN)|49|144,-15,-64,50
8544|NAD83(HARN Corrected)|49|-68,17,-64,19
8545|NAD83(HARN Corrected)|48|-68,17,-64,19
8677|/ Balkans zone 5|47|13,42,17,47
8678|/ Balkans zone 6|47|16,41,20,47
8679|/ Balkans zone 8|47|22,41,24,45
8682|/ UTM zone 34N|0|18,42,24,47
8684|SRB_ETRS89|49|18,42,24,47
8685|SRB_ETRS89|48|18,42,24,47
8686|/ Slovenia Grid|47|13,45,17,47
8687|/ UTM zone 33N|0|13,45,17,47
8692|/ UTM zone 54N|0|141,10,145,24
8693|/ UTM zone 55N|0|144,11,150,24
8694|Camacupa 2015|48|8,-19,25,-4
8698|RSAO13|49|8,-19,25,-4
8699|RSAO13|48|8,-19,25,-4
8817|MTRF-2000|49|34,16,56,33
8818|MTRF-2000|48|34,16,56,33
8826|/ Idaho Transverse Mercator|1|-118,41,-111,50
8836|/ UTM zone 36N|0|34,24,37,30
8837|/ UTM zone 37N|0|36,16,42,33
8838|/ UTM zone 38N|0|41,16,48,32
8839|/ UTM zone 39N|0|47,17,55,29
8840|/ UTM zone 40N|0|54,19,56,23
8857|/ Equal Earth Greenwich|0|-180,-90,180,90
8858|/ Equal Earth Americas|0|90,-90,90,90
8859|/ Equal Earth Asia-Pacific|0|-30,-90,-30,90
8860|NAD83(FBN)|48|144,-15,-64,50
8888|WGS 84 (Transit)|48|-180,-90,180,90
8899|RGWF96|49|179,-16,-174,-9
8900|RGWF96|48|179,-16,-174,-9
8901|RGWF96 (lon-lat)|62|179,-16,-174,-9
8902|RGWF96 (lon-lat)|63|179,-16,-174,-9
8903|/ UTM zone 1S|0|179,-16,-174,-9
8906|CR-SIRGAS epoch 2014.59|49|-91,2,-81,12
8907|CR-SIRGAS epoch 2014.59|48|-91,2,-81,12
8908|/ CRTM05|0|-86,7,-82,12
8909|/ UTM zone 16N|0|-91,2,-82,12
8910|/ UTM zone 17N|0|-84,9,-81,12
8916|SIRGAS-CON DGF00P01|49|-123,-60,-25,33
8918|SIRGAS-CON DGF01P01|49|-123,-60,-25,33
8920|SIRGAS-CON DGF01P02|49|-123,-60,-25,33
8922|SIRGAS-CON DGF02P01|49|-123,-60,-25,33
8924|SIRGAS-CON DGF04P01|49|-123,-60,-25,33
8926|SIRGAS-CON DGF05P01|49|-123,-60,-25,33
8928|SIRGAS-CON DGF06P01|49|-123,-60,-25,33
8930|SIRGAS-CON DGF07P01|49|-123,-60,-25,33
8932|SIRGAS-CON DGF08P01|49|-123,-60,-25,33
8934|SIRGAS-CON SIR09P01|49|-123,-60,-25,33
8936|SIRGAS-CON SIR10P01|49|-123,-60,-25,33
8938|SIRGAS-CON SIR11P01|49|-123,-60,-25,33
8940|SIRGAS-CON SIR13P01|49|-123,-60,-25,33
8942|SIRGAS-CON SIR14P01|49|-123,-60,-25,33
8944|SIRGAS-CON SIR15P01|49|-123,-60,-25,33
8946|SIRGAS-CON SIR17P01|49|-123,-60,-25,33
8948|SIRGAS-Chile 2010|49|-114,-60,-65,-17
8949|SIRGAS-Chile 2010|48|-114,-60,-65,-17
8950|/ UTM zone 18S|0|-78,-60,-71,-18
8951|/ UTM zone 19S|0|-72,-60,-66,-17
8972|SIRGAS-CON DGF00P01|48|-123,-60,-25,33
8973|SIRGAS-CON DGF01P01|48|-123,-60,-25,33
8974|SIRGAS-CON DGF01P02|48|-123,-60,-25,33
8975|SIRGAS-CON DGF02P01|48|-123,-60,-25,33
8976|SIRGAS-CON DGF04P01|48|-123,-60,-25,33
8977|SIRGAS-CON DGF05P01|48|-123,-60,-25,33
8978|SIRGAS-CON DGF06P01|48|-123,-60,-25,33
8979|SIRGAS-CON DGF07P01|48|-123,-60,-25,33
8980|SIRGAS-CON DGF08P01|48|-123,-60,-25,33
8981|SIRGAS-CON SIR09P01|48|-123,-60,-25,33
8982|SIRGAS-CON SIR10P01|48|-123,-60,-25,33
8983|SIRGAS-CON SIR11P01|48|-123,-60,-25,33
8984|SIRGAS-CON SIR13P01|48|-123,-60,-25,33
8985|SIRGAS-CON SIR14P01|48|-123,-60,-25,33
8986|SIRGAS-CON SIR15P01|48|-123,-60,-25,33
8987|SIRGAS-CON SIR17P01|48|-123,-60,-25,33
8988|ITRF88|48|-180,-90,180,90
8989|ITRF89|48|-180,-90,180,90
8990|ITRF90|48|-180,-90,180,90
8991|ITRF91|48|-180,-90,180,90
8992|ITRF92|48|-180,-90,180,90
8993|ITRF93|48|-180,-90,180,90
8994|ITRF94|48|-180,-90,180,90
8995|ITRF96|48|-180,-90,180,90
8996|ITRF97|48|-180,-90,180,90
8997|ITRF2000|48|-180,-90,180,90
8998|ITRF2005|48|-180,-90,180,90
8999|ITRF2008|48|-180,-90,180,90
9000|ITRF2014|48|-180,-90,180,90
9002|IGS97|49|-180,-90,180,90
9003|IGS97|48|-180,-90,180,90
9005|IGS00|49|-180,-90,180,90
9006|IGS00|48|-180,-90,180,90
9008|IGb00|49|-180,-90,180,90
9009|IGb00|48|-180,-90,180,90
9011|IGS05|49|-180,-90,180,90
9012|IGS05|48|-180,-90,180,90
9013|IGS08|49|-180,-90,180,90
9014|IGS08|48|-180,-90,180,90
9016|IGb08|49|-180,-90,180,90
9017|IGb08|48|-180,-90,180,90
9018|IGS14|49|-180,-90,180,90
9019|IGS14|48|-180,-90,180,90
9039|/ LAEA Europe|7|-31,59,-5,70
9040|/ LCC Europe|7|-31,59,-5,70
9053|WGS 84 (G730)|48|-180,-90,180,90
9054|WGS 84 (G873)|48|-180,-90,180,90
9055|WGS 84 (G1150)|48|-180,-90,180,90
9056|WGS 84 (G1674)|48|-180,-90,180,90
9057|WGS 84 (G1762)|48|-180,-90,180,90
9059|ETRF89|48|-17,33,39,85
9060|ETRF90|48|-17,33,39,85
9061|ETRF91|48|-17,33,39,85
9062|ETRF92|48|-17,33,39,85
9063|ETRF93|48|-17,33,39,85
9064|ETRF94|48|-17,33,39,85
9065|ETRF96|48|-17,33,39,85
9066|ETRF97|48|-17,33,39,85
9067|ETRF2000|48|-17,33,39,85
9068|ETRF2005|48|-17,33,39,85
9069|ETRF2014|48|-17,33,39,85
9071|NAD83(MARP00)|49|129,1,150,24
9072|NAD83(MARP00)|48|129,1,150,24
9074|NAD83(PACP00)|49|157,-18,-151,32
9075|NAD83(PACP00)|48|157,-18,-151,32
9139|KOSOVAREF01|49|19,41,22,44
9140|KOSOVAREF01|48|19,41,22,44
9141|/ Balkans zone 7|0|19,41,22,44
9147|SIRGAS-Chile 2013|49|-114,-60,-65,-17
9148|SIRGAS-Chile 2013|48|-114,-60,-65,-17
9149|/ UTM zone 18S|0|-78,-60,-71,-18
9150|/ UTM zone 19S|0|-72,-60,-66,-17
9152|SIRGAS-Chile 2016|49|-114,-60,-65,-17
9153|SIRGAS-Chile 2016|48|-114,-60,-65,-17
9154|/ UTM zone 18S|0|-78,-60,-71,-18
9155|/ UTM zone 19S|0|-72,-60,-66,-17
9156|/ UTM zone 32S|0|8,-18,13,-5
9157|/ UTM zone 33S|0|12,-18,18,-4
9158|/ UTM zone 34S|0|17,-19,25,-6
9159|/ TM 12 SE|0|8,-18,14,-6
9183|SIRGAS-Chile|49|-114,-60,-65,-17
9184|SIRGAS-Chile|48|-114,-60,-65,-17
9191|/ NIWA Albers|0|155,-60,-169,-25
9205|/ TM-3 103-00|0|102,20,104,23
9206|/ TM-3 104-00|0|103,20,106,23
9207|/ TM-3 104-30|0|103,8,106,11
9208|/ TM-3 104-45|0|103,10,106,23
9209|/ TM-3 105-30|0|104,9,107,24
9210|/ TM-3 105-45|0|105,9,108,24
9211|/ TM-3 106-00|0|104,16,108,23
9212|/ TM-3 106-15|0|106,11,108,18
9213|/ TM-3 106-30|0|105,21,107,23
9214|/ TM-3 107-00|0|105,15,109,22
9215|/ TM-3 107-15|0|106,21,108,23
9216|/ TM-3 107-30|0|107,13,109,16
9217|/ TM-3 108-15|0|108,11,110,15
9218|/ TM-3 108-30|0|107,10,110,15
9221|/ ZAF BSU Albers 25E|2|13,-39,37,-22
9222|/ ZAF BSU Albers 44E|2|32,-51,43,-43
9248|Tapi Aike|48|-74,-53,-68,-50
9249|/ Argentina 1|3|-74,-52,-70,-50
9250|/ Argentina 2|3|-71,-53,-68,-50
9251|MMN|48|-69,-56,-63,-52
9252|/ Argentina 2|3|-69,-56,-63,-52
9253|MMS|48|-69,-56,-63,-52
9254|/ Argentina 2|3|-69,-56,-63,-52
9265|/ UTM zone 19S|0|-69,-55,-66,-51
9267|MGI|49|9,46,18,50
9271|/ Austria West|3|9,46,12,48
9272|/ Austria Central|3|11,46,15,49
9273|/ Austria East|3|14,46,18,50
9284|/ Argentina 1|3|-74,-51,-70,-44
9285|/ Argentina 3|3|-68,-50,-65,-43
9293|ONGD17|49|51,14,64,27
9294|ONGD17|48|51,14,64,27
9295|/ UTM zone 39N|0|51,14,55,20
9296|/ UTM zone 40N|0|54,14,61,27
9297|/ UTM zone 41N|0|60,16,64,25
9299|HS2-IRF|48|-3,51,0,54
9300|HS2 Survey Grid|0|-3,51,0,54
9308|ATRF2014|49|93,-61,174,-8
9309|ATRF2014|48|93,-61,174,-8
9332|KSA-GRF17|49|34,16,56,33
9333|KSA-GRF17|48|34,16,56,33
9354|/ IBCSO Polar Stereographic|39|-180,-90,180,-50
9356|/ UTM zone 36N|0|34,24,37,30
9357|/ UTM zone 37N|0|36,16,42,33
9358|/ UTM zone 38N|0|41,16,48,32
9359|/ UTM zone 39N|0|47,17,55,29
9360|/ UTM zone 40N|0|54,19,56,23
9364|TPEN11-IRF|48|-4,53,-1,54
9367|TPEN11 Grid|0|-4,53,-1,54
9372|MML07-IRF|48|-2,51,1,54
9373|MML07 Grid|0|-2,51,1,54
9377|/ Origen-Nacional|2|-85,-5,-66,16
9379|IGb14|49|-180,-90,180,90
9380|IGb14|48|-180,-90,180,90
9384|AbInvA96_2020-IRF|48|-5,57,-2,58
9387|AbInvA96_2020 Grid|0|-5,57,-2,58
9391|/ UTM zone 35N|0|24,41,31,45
9403|PN68|48|-19,27,-13,30
9404|/ UTM zone 27N|0|-19,27,-18,28
9405|/ UTM zone 28N|0|-19,27,-13,30
9406|/ UTM zone 27N|0|-19,27,-18,28
9407|/ UTM zone 28N|0|-19,27,-16,29
9453|GBK19-IRF|48|-5,55,-4,56
9456|GBK19 Grid|0|-5,55,-4,56
9469|SRGI2013|49|92,-14,142,8
9470|SRGI2013|48|92,-14,142,8
9473|/ Australian Albers|0|112,-44,154,-9
9474|PZ-90.02|48|-180,-90,180,90
9475|PZ-90.11|48|-180,-90,180,90
9476|/ UTM zone 46N|0|92,0,96,8
9477|/ UTM zone 47N|0|96,0,102,8
9478|/ UTM zone 48N|0|102,0,108,7
9479|/ UTM zone 49N|0|108,0,114,8
9480|/ UTM zone 50N|0|114,0,120,5
9481|/ UTM zone 51N|0|120,0,126,6
9482|/ UTM zone 52N|0|126,0,132,7
9487|/ UTM zone 47S|0|96,-9,102,0
9488|/ UTM zone 48S|0|102,-11,109,0
9489|/ UTM zone 49S|0|108,-13,114,0
9490|/ UTM zone 50S|0|114,-14,121,0
9491|/ UTM zone 51S|0|120,-14,127,1
9492|/ UTM zone 52S|0|126,-10,132,0
9493|/ UTM zone 53S|0|132,-11,139,0
9494|/ UTM zone 54S|0|138,-11,142,0
9498|/ CABA 2019|3|-59,-35,-58,-34
9546|LTF2004(G)|49|4,44,8,46
9547|LTF2004(G)|48|4,44,8,46
9549|LTF2004(C)|0|4,44,8,46
9674|/ USFS R6 Albers|0|-125,41,-116,50
9678|/ Bangladesh Transverse Mercator|0|88,20,93,27
9680|/ TM 90 NE|0|88,18,93,27
9695|REDGEOMIN|49|-114,-60,-65,-17
9696|REDGEOMIN|48|-114,-60,-65,-17
9697|/ UTM zone 12S|0|-110,-28,-109,-27
9698|/ UTM zone 18S|0|-78,-60,-71,-18
9699|/ UTM zone 19S|0|-72,-60,-66,-17
9701|ETRF2000-PL|49|14,49,25,56
9702|ETRF2000-PL|48|14,49,25,56
9709|/ UTM zone 23N|0|-48,39,-42,55
9712|/ UTM zone 24N|0|-42,45,-40,50
9713|/ UTM zone 24N|0|-42,45,-40,50
9716|/ UTM zone 34N|0|17,34,19,42
9739|EOS21-IRF|48|-4,55,-1,58
9741|EOS21 Grid|0|-4,55,-1,58
9748|/ Alabama East (ftUS)|10|-87,30,-84,35
9749|/ Alabama West (ftUS)|10|-89,30,-86,36
9754|WGS 84 (G2139)|49|-180,-90,180,90
9755|WGS 84 (G2139)|48|-180,-90,180,90
9758|ECML14_NB-IRF|48|-2,54,-1,56
9761|ECML14_NB Grid|0|-2,54,-1,56
9763|EWR2-IRF|48|-2,51,0,53
9766|EWR2 Grid|0|-2,51,0,53
9776|RGF93 v2|49|-10,41,11,52
9777|RGF93 v2|48|-10,41,11,52
9778|RGF93 v2 (lon-lat)|62|-10,41,11,52
9779|RGF93 v2 (lon-lat)|63|-10,41,11,52
9781|RGF93 v2b|49|-10,41,11,52
9782|RGF93 v2b|48|-10,41,11,52
9783|RGF93 v2b (lon-lat)|62|-10,41,11,52
9784|RGF93 v2b (lon-lat)|63|-10,41,11,52
9793|/ Lambert-93|1|-10,41,11,52
9794|/ Lambert-93|1|-10,41,11,52
9821|/ LCS-32 Kyiv region|11|29,49,33,52
9822|/ CC42|1|-2,41,10,44
9823|/ CC43|1|-2,42,8,45
9824|/ CC44|1|-2,42,8,45
9825|/ CC45|1|-2,44,8,46
9826|/ CC46|1|-3,45,8,47
9827|/ CC47|1|-5,46,8,48
9828|/ CC48|1|-5,47,9,49
9829|/ CC49|1|-5,48,9,50
9830|/ CC50|1|-3,49,9,52
9831|/ LCS-01 Crimea|11|32,44,37,47
9832|/ LCS-05 Vinnytsia|11|27,48,31,50
9833|/ LCS-07 Volyn|11|23,50,27,52
9834|/ LCS-12 Dnipropetrovsk|11|32,47,37,50
9835|/ LCS-14 Donetsk|11|36,46,40,50
9836|/ LCS-18 Zhytomyr|11|27,49,30,52
9837|/ LCS-21 Zakarpattia|11|22,47,25,50
9838|/ LCS-23 Zaporizhzhia|11|34,46,38,49
9839|/ LCS-26 Ivano-Frankivsk|11|23,47,26,50
9840|/ LCS-35 Kirovohrad|11|29,47,34,50
9841|/ LCS-44 Luhansk|11|37,47,41,51
9842|/ CC42|1|-2,41,10,44
9843|/ CC43|1|-2,42,8,45
9844|/ CC44|1|-2,42,8,45
9845|/ CC45|1|-2,44,8,46
9846|/ CC46|1|-3,45,8,47
9847|/ CC47|1|-5,46,8,48
9848|/ CC48|1|-5,47,9,49
9849|/ CC49|1|-5,48,9,50
9850|/ CC50|1|-3,49,9,52
9851|/ LCS-46 Lviv|11|22,48,26,51
9852|/ LCS-48 Mykolaiv|11|30,46,34,49
9853|/ LCS-51 Odessa|11|28,45,32,49
9854|/ LCS-53 Poltava|11|32,48,36,51
9855|/ LCS-56 Rivne|11|25,50,28,52
9856|/ LCS-59 Sumy|11|32,50,36,53
9857|/ LCS-61 Ternopil|11|24,48,27,51
9858|/ LCS-63 Kharkiv|11|34,48,39,51
9859|/ LCS-65 Kherson|11|31,45,36,48
9860|/ LCS-68 Khmelnytsky|11|26,48,28,51
9861|/ LCS-71 Cherkasy|11|29,48,33,51
9862|/ LCS-73 Chernivtsi|11|24,47,28,49
9863|/ LCS-74 Chernihiv|11|30,50,34,53
9864|/ LCS-80 Kyiv city|11|30,50,31,51
9865|/ LCS-85 Sevastopol|11|33,44,34,45
9866|MRH21-IRF|48|-4,51,0,54
9869|MRH21 Grid|0|-4,51,0,54
9871|MOLDOR11-IRF|48|-3,53,-1,54
9874|/ PNGMG94 zone 57|0|156,-15,163,-1
9875|/ PNGMG94 zone 58|0|162,-5,163,-2
9880|MOLDOR11 Grid|0|-3,53,-1,54
9893|LUREF|49|5,49,7,51
9895|/ Luxembourg TM (3D)|64|5,49,7,51
9939|EBBWV14-IRF|48|-4,51,-2,52
9943|EBBWV14 Grid|0|-4,51,-2,52
9945|Macedonia State Coordinate System truncated|47|20,40,24,43
9947|/ LAEA Iceland|0|-31,59,-5,70
9964|HULLEE13-IRF|48|-2,53,0,54
9967|HULLEE13 Grid|0|-2,53,0,54
9969|SCM22-IRF|48|-5,55,-3,58
9972|SCM22 Grid|0|-5,55,-3,58
9974|FNL22-IRF|48|-5,57,-3,59
9977|FNL22 Grid|0|-5,57,-3,59
9989|ITRF2020|49|-180,-90,180,90
9990|ITRF2020|48|-180,-90,180,90
10158|S34J-IRF|48|8,54,12,58
10160|S34J reconstruction east-orientated|0|8,54,12,58
10175|DoPw22-IRF|48|-5,52,-3,54
10177|IGS20|49|-180,-90,180,90
10178|IGS20|48|-180,-90,180,90
10183|DoPw22 Grid|0|-5,52,-3,54
10185|ShAb07-IRF|48|-5,52,-2,53
10188|ShAb07 Grid|0|-5,52,-2,53
10191|CNH22-IRF|48|-5,53,-2,54
10194|CNH22 Grid|0|-5,53,-2,54
10196|CWS13-IRF|48|-4,52,-2,54
10199|CWS13 Grid|0|-4,52,-2,54
10204|DIBA15-IRF|48|-2,51,-1,53
10207|DIBA15 Grid|0|-2,51,-1,53
10209|GWPBS22-IRF|48|-5,51,0,53
10212|GWPBS22 Grid|0|-5,51,0,53
10214|GWWAB22-IRF|48|-4,51,-3,52
10217|GWWAB22 Grid|0|-4,51,-3,52
10219|GWWWA22-IRF|48|-6,51,-3,53
10222|GWWWA22 Grid|0|-6,51,-3,53
10224|MALS09-IRF|48|-3,51,0,53
10227|MALS09 Grid|0|-3,51,0,53
10229|OxWo08-IRF|48|-3,51,-1,53
10235|OxWo08 Grid|0|-3,51,-1,53
10237|SYC20-IRF|48|-3,52,-2,54
10240|SYC20 Grid|0|-3,52,-2,54
10249|S34S-IRF|48|10,54,13,57
10250|S34S reconstruction east-orientated|0|10,54,13,57
10252|S45B-IRF|48|14,54,16,56
10254|S45B reconstruction east-orientated|0|14,54,16,56
10256|GS-IRF|48|8,54,13,58
10258|GS reconstruction east-orientated|0|8,54,13,58
10260|GSB-IRF|48|14,54,16,56
10262|GSB reconstruction east-orientated|0|14,54,16,56
10265|KK-IRF|48|12,55,13,56
10266|KK reconstruction east-orientated|0|12,55,13,56
10268|Ostenfeld-IRF|48|8,54,11,56
10270|Ostenfeld reconstruction|0|8,54,11,56
10272|SMITB20-IRF|48|-5,50,-3,51
10275|SMITB20 Grid|0|-5,50,-3,51
10277|RBEPP12-IRF|48|-6,50,0,52
10280|RBEPP12 Grid|0|-6,50,0,52
10283|ETRS89/DREF91/2016|49|3,47,16,56
10284|ETRS89/DREF91/2016|48|3,47,16,56
10285|/ 3-degree Gauss-Kruger zone 3|0|8,53,11,54
10286|/ UTM zone 31N (N-zE)|2|3,50,7,56
10287|/ UTM zone 31N (zE-N)|0|3,50,7,56
10288|/ UTM zone 32N (N-zE)|2|6,47,13,56
10289|/ UTM zone 32N (zE-N)|0|6,47,13,56
10290|/ UTM zone 33N (N-zE)|2|11,47,16,56
10291|/ UTM zone 33N (zE-N)|0|11,47,16,56
10298|RGSH2020|49|-9,18,12,39
10299|RGSH2020|48|-9,18,12,39
10300|RGNC91-93 (lon-lat)|62|156,-27,175,-14
10304|LKS-2020|49|19,55,29,59
10305|LKS-2020|48|19,55,29,59
10306|/ Latvia TM|3|19,55,29,59
10307|RGNC91-93 (lon-lat)|63|156,-27,175,-14
10309|RGNC15|49|156,-27,175,-14
10310|RGNC15|48|156,-27,175,-14
10311|RGNC15 (lon-lat)|62|156,-27,175,-14
10312|RGNC15 (lon-lat)|63|156,-27,175,-14
10314|/ Lambert New Caledonia 2015|0|163,-23,169,-19
10315|/ UTM zone 57S|0|156,-27,163,-15
10316|/ UTM zone 58S|0|162,-27,168,-14
10317|/ UTM zone 59S|0|168,-26,175,-19
10327|BH_ETRS89|49|15,42,20,46
10328|BH_ETRS89|48|15,42,20,46
10329|/ TM|2|15,42,20,46
10345|Hughes 1980|48|-180,-90,180,90
10346|NSIDC Authalic Sphere|48|-180,-90,180,90
10413|NAD83(CSRS)v8|49|-142,38,-40,87
10414|NAD83(CSRS)v8|48|-142,38,-40,87
10448|/ ALB94|0|117,-36,119,-34
10449|/ BIO94|0|114,-23,116,-20
10450|/ BRO94|0|122,-19,123,-16
10451|/ BCG94|0|115,-34,116,-33
10452|/ CARN94|0|113,-26,114,-23
10453|/ COL94|0|115,-35,117,-33
10454|/ ESP94|0|121,-35,123,-33
10455|/ EXM94|0|113,-23,115,-21
10456|/ GCG94|0|114,-30,115,-28
10457|/ GOLD94|0|121,-33,122,-28
10458|/ JCG94|0|114,-31,116,-29
10459|/ KALB94|0|113,-29,115,-27
10460|/ KAR94|0|116,-21,118,-20
10461|/ KUN94|0|128,-17,129,-14
10462|/ LCG94|0|115,-32,116,-30
10463|/ MRCG94|0|114,-35,116,-33
10464|/ PCG94|0|115,-34,117,-31
10465|/ PHG94|0|118,-21,119,-20
10468|COV23-IRF|48|-2,52,-1,53
10471|COV23 Grid|0|-2,52,-1,53
10474|BBT2000|49|11,46,12,48
10475|BBT2000|48|11,46,12,48
10477|/ BBT-TM|0|11,46,12,48
10480|/ TWDB GM|1|-107,25,-93,37
10481|/ TWDB GM|10|-107,25,-93,37
10516|/ Adjusted Jackson (ftUS)|10|-92,44,-90,45
10570|ETRF2020|49|-17,33,39,85
10571|ETRF2020|48|-17,33,39,85
10592|/ GLANCE Africa|0|-32,-44,80,39
10594|/ GLANCE Asia|0|31,-11,-168,84
10596|/ GLANCE Europe|0|-43,29,52,84
10598|/ GLANCE North America|0|-180,7,180,90
10601|/ GLANCE Oceania|0|72,-61,-121,22
10603|/ GLANCE South America|0|-125,-60,-14,31
10605|WGS 84 (G2296)|49|-180,-90,180,90
10606|WGS 84 (G2296)|48|-180,-90,180,90
10622|/ San Francisco SFO-B18 (ftUS)|10|-123,37,-122,38
10623|ECML14-IRF|48|-4,51,1,57
10626|ECML14 Grid|0|-4,51,1,57
10628|WC05-IRF|48|-5,51,0,56
10632|WC05 Grid|0|-5,51,0,56
10635|Saba|49|-64,17,-63,18
10636|Saba|48|-64,17,-63,18
10638|BES2020 Saba|49|-64,17,-63,18
10639|BES2020 Saba|48|-64,17,-63,18
10641|Saba DPnet|65|-64,17,-63,18
10665|/ Porto Alegre TM|0|-52,-31,-51,-29
10670|RGM23|49|43,-15,47,-11
10671|RGM23|48|43,-15,47,-11
10672|RGM23 (lon-lat)|62|43,-15,47,-11
10673|RGM23 (lon-lat)|63|43,-15,47,-11
10674|/ UTM zone 38S|0|43,-15,47,-11
10689|EUREF-FIN|49|19,58,32,71
10690|EUREF-FIN|48|19,58,32,71
10699|/ UTM zone 34N|0|19,58,24,70
10702|/ UTM zone 36N|0|30,61,32,68
10724|UZGD2024|49|55,37,74,46
10725|UZGD2024|48|55,37,74,46
10726|/ UzREF24 zone 40|0|55,41,60,46
10727|/ UzREF24 zone 41|0|60,38,66,45
10728|/ UzREF24 zone 42|0|66,37,72,43
10729|/ UzREF24 zone 43|0|72,40,74,42
10731|/ UTM zone 31N|0|3,50,7,56
10732|/ UTM zone 32N|0|6,47,13,56
10733|/ UTM zone 33N|0|11,47,16,56
10735|Sint Eustatius|49|-64,17,-62,18
10736|Sint Eustatius|48|-64,17,-62,18
10738|BES2020 Sint Eustatius|49|-64,17,-62,18
10739|BES2020 Sint Eustatius|48|-64,17,-62,18
10744|Sint Eustatius DPnet short|65|-64,17,-62,18
10745|Sint Eustatius DPnet long|65|-64,17,-62,18
10758|Bonaire|48|-69,11,-68,13
10759|Bonaire DPnet|65|-69,11,-68,13
10761|Bonaire 2004|49|-69,11,-68,13
10762|Bonaire 2004|48|-69,11,-68,13
10773|/ Ribeirao Preto Local TM|0|-48,-22,-47,-21
10780|ITRF2020-u2023|49|-180,-90,180,90
10781|ITRF2020-u2023|48|-180,-90,180,90
10784|IGb20|49|-180,-90,180,90
10785|IGb20|48|-180,-90,180,90
10788|/ Agriculture Canada Albers|0|-140,41,-52,61
10790|UGRF|49|29,-2,36,5
10791|UGRF|48|29,-2,36,5
10792|/ UTM zone 35N|0|29,0,30,1
10793|/ UTM zone 36N|0|30,0,36,5
10794|/ UTM zone 36S|0|30,-2,34,0
10795|/ UTM zone 35S|0|29,-2,30,0
10799|LibRef21|49|-14,1,-7,9
10800|LibRef21|48|-14,1,-7,9
10801|/ UTM zone 28N|0|-14,3,-12,7
10802|/ UTM zone 29N|0|-12,1,-7,9
10806|NKG_ETRF14|49|3,53,32,72
10807|NKG_ETRF14|48|3,53,32,72
10820|/ Agriculture Canada Albers|0|-140,41,-52,61
10830|Georgia Geodetic Datum|49|38,41,47,44
10831|Georgia Geodetic Datum|48|38,41,47,44
10833|/ Lambert|2|39,41,47,44
10836|/ UTM zone 37N (N-E)|2|38,41,42,44
10837|/ UTM zone 38N (N-E)|2|41,41,47,44
10849|EWR3-IRF|48|-2,51,1,53
10851|EWR3 Grid|0|-2,51,1,53
10857|/ Brazil Albers|0|-75,-34,-34,6
10860|WSPG-IRF|48|-2,54,0,55
10863|WSPG Grid|0|-2,54,0,55
10874|ETRS89-NOR [EUREF89]|49|-4,56,39,85
10875|ETRS89-NOR [EUREF89]|48|-4,56,39,85
10891|ETRS89-DNK|49|3,54,17,59
10892|ETRS89-DNK|48|3,54,17,59
10898|Asse 2025|48|10,52,11,53
10899|/ 3-degree Gauss-Kruger zone 4 (E-N)|0|10,52,11,53
10909|CSRN epoch 2025.0 (NAD83 2011)|49|-125,32,-114,43
10910|CSRN epoch 2025.0 (NAD83 2011)|48|-125,32,-114,43
10911|CSRN2025 (NAD83 2011) / California zone 1 (ftUS)|10|-125,39,-119,43
10912|CSRN2025 (NAD83 2011) / California zone 2 (ftUS)|10|-125,38,-119,41
10913|CSRN2025 (NAD83 2011) / California zone 3 (ftUS)|10|-124,36,-117,39
10914|CSRN2025 (NAD83 2011) / California zone 4 (ftUS)|10|-123,35,-115,38
10915|CSRN2025 (NAD83 2011) / California zone 5 (ftUS)|10|-122,32,-114,36
10916|CSRN2025 (NAD83 2011) / California zone 6 (ftUS)|10|-119,32,-114,35
10917|CSRN2025 (NAD83 2011) / California Albers|1|-125,32,-114,43
10921|CSRN2025 (NAD83 2011) / California zone 1|1|-125,39,-119,43
10922|CSRN2025 (NAD83 2011) / California zone 2|1|-125,38,-119,41
10923|CSRN2025 (NAD83 2011) / California zone 3|1|-124,36,-117,39
10924|CSRN2025 (NAD83 2011) / California zone 4|1|-123,35,-115,38
10925|CSRN2025 (NAD83 2011) / California zone 5|1|-122,32,-114,36
10926|CSRN2025 (NAD83 2011) / California zone 6|1|-119,32,-114,35
10940|QazTRF-23|49|46,40,88,56
10941|QazTRF-23|48|46,40,88,56
10942|/ Gauss-Kruger zone 8|0|46,47,48,51
10943|/ Gauss-Kruger zone 9|0|48,41,54,52
10944|/ Gauss-Kruger zone 10|0|54,41,60,52
10945|/ Gauss-Kruger zone 11|0|60,42,66,55
10946|/ Gauss-Kruger zone 12|0|66,40,72,56
10947|/ Gauss-Kruger zone 13|0|72,42,78,55
10948|/ Gauss-Kruger zone 14|0|78,42,84,54
10949|/ Gauss-Kruger zone 15|0|84,46,88,51
10951|CSRN epoch 2025.0 (ITRF2020)|49|-125,32,-114,43
10952|CSRN epoch 2025.0 (ITRF2020)|48|-125,32,-114,43
10955|GR96(1996)|49|-75,56,8,88
10956|GR96(1996)|48|-75,56,8,88
10958|GR96(2021)|49|-75,56,8,88
10959|GR96(2021)|48|-75,56,8,88
10967|NATRF2022|49|167,23,-40,87
10968|NATRF2022|48|167,23,-40,87
10979|/ Gulf|2|-98,23,-81,31
10980|/ Gulf (ft)|57|-98,23,-81,31
10981|/ Gulf Louisiana Shelf (ft)|12|-94,27,-87,31
10982|/ Gulf Texas Shelf North (ft)|12|-97,27,-93,30
10983|/ Gulf Texas Shelf South (ft)|12|-98,25,-95,28
10984|/ Gulf West (ft)|12|-97,26,-95,28
10985|/ Gulf West Central (ft)|12|-96,25,-89,29
10986|/ Gulf East Central (ft)|12|-90,23,-83,31
10987|/ Gulf East (ft)|12|-85,23,-81,30
11012|/ UTM zone 30N (N-E)|2|-4,63,0,81
11013|/ UTM zone 31N (N-E)|2|0,56,6,83
11014|/ UTM zone 32N (N-E)|2|5,56,12,84
11015|/ UTM zone 33N (N-E)|2|12,59,18,84
11016|/ UTM zone 34N (N-E)|2|18,68,24,84
11017|/ UTM zone 35N (N-E)|2|23,68,30,84
11018|/ UTM zone 36N (N-E)|2|30,69,36,84
11019|/ UTM zone 37N (N-E)|2|36,72,38,80
11020|/ UTM zone 30N|0|-4,63,0,81
11021|/ UTM zone 31N|0|0,56,6,83
11022|/ UTM zone 32N|0|5,56,12,84
11023|/ UTM zone 33N|0|12,59,18,84
11024|/ UTM zone 34N|0|18,68,24,84
11025|/ UTM zone 35N|0|23,68,30,84
11026|/ UTM zone 36N|0|30,69,36,84
11027|/ UTM zone 37N|0|36,72,38,80
11042|CR-SIRGAS epoch 2019.24|49|-91,2,-81,12
11043|CR-SIRGAS epoch 2019.24|48|-91,2,-81,12
11114|/ Colombia Far West zone|2|-80,1,-78,3
11115|/ Colombia West zone|2|-79,0,-75,11
11116|/ Colombia Bogota zone|2|-76,-3,-72,12
11117|/ Colombia East Central zone|2|-73,-5,-69,13
11118|/ Colombia East zone|2|-70,-3,-66,7
20002|MWC18 Grid|0|-4,53,-2,54
20004|/ Gauss-Kruger zone 4|3|19,54,23,56
20005|/ Gauss-Kruger zone 5|3|26,55,30,70
20006|/ Gauss-Kruger zone 6|3|30,50,36,71
20007|/ Gauss-Kruger zone 7|3|36,43,43,70
20008|/ Gauss-Kruger zone 8|3|42,41,48,81
20009|/ Gauss-Kruger zone 9|3|48,41,54,82
20010|/ Gauss-Kruger zone 10|3|54,50,60,82
20011|/ Gauss-Kruger zone 11|3|60,50,66,82
20012|/ Gauss-Kruger zone 12|3|66,54,72,78
20013|/ Gauss-Kruger zone 13|3|72,53,78,80
20014|/ Gauss-Kruger zone 14|3|78,50,84,82
20015|/ Gauss-Kruger zone 15|3|84,49,90,82
20016|/ Gauss-Kruger zone 16|3|90,49,96,82
20017|/ Gauss-Kruger zone 17|3|96,49,102,82
20018|/ Gauss-Kruger zone 18|3|102,49,108,80
20019|/ Gauss-Kruger zone 19|3|108,49,114,77
20020|/ Gauss-Kruger zone 20|3|114,49,120,76
20021|/ Gauss-Kruger zone 21|3|120,51,126,74
20022|/ Gauss-Kruger zone 22|3|126,42,132,74
20023|/ Gauss-Kruger zone 23|3|132,42,138,77
20024|/ Gauss-Kruger zone 24|3|138,45,144,77
20025|/ Gauss-Kruger zone 25|3|144,43,150,77
20026|/ Gauss-Kruger zone 26|3|150,45,156,77
20027|/ Gauss-Kruger zone 27|3|156,50,162,78
20028|/ Gauss-Kruger zone 28|3|162,54,168,71
20029|/ Gauss-Kruger zone 29|3|168,54,174,71
20030|/ Gauss-Kruger zone 30|3|174,61,180,72
20031|/ Gauss-Kruger zone 31|3|-180,64,-174,72
20032|/ Gauss-Kruger zone 32|3|-174,64,-168,68
20033|MWC18-IRF|48|-4,53,-2,54
20040|SIRGAS-Chile 2021|49|-114,-60,-65,-17
20041|SIRGAS-Chile 2021|48|-114,-60,-65,-17
20042|/ UTM zone 12S|0|-114,-31,-108,-23
20045|MAGNA-SIRGAS 2018|49|-85,-5,-66,16
20046|MAGNA-SIRGAS 2018|48|-85,-5,-66,16
20047|/ BCSG2020|0|152,-30,154,-24
20048|/ UTM zone 18S|0|-78,-60,-71,-18
20049|/ UTM zone 19S|0|-72,-60,-66,-17
20050|/ Amtrak NECCS21 (ft)|12|-79,38,-70,43
20064|/ Gauss-Kruger 4N|3|19,54,23,56
20065|/ Gauss-Kruger 5N|3|26,55,30,70
20066|/ Gauss-Kruger 6N|3|30,50,36,71
20067|/ Gauss-Kruger 7N|3|36,43,43,70
20068|/ Gauss-Kruger 8N|3|42,41,48,81
20069|/ Gauss-Kruger 9N|3|48,41,54,82
20070|/ Gauss-Kruger 10N|3|54,50,60,82
20071|/ Gauss-Kruger 11N|3|60,50,66,82
20072|/ Gauss-Kruger 12N|3|66,54,72,78
20073|/ Gauss-Kruger 13N|3|72,53,78,80
20074|/ Gauss-Kruger 14N|3|78,50,84,82
20075|/ Gauss-Kruger 15N|3|84,49,90,82
20076|/ Gauss-Kruger 16N|3|90,49,96,82
20077|/ Gauss-Kruger 17N|3|96,49,102,82
20078|/ Gauss-Kruger 18N|3|102,49,108,80
20079|/ Gauss-Kruger 19N|3|108,49,114,77
20080|/ Gauss-Kruger 20N|3|114,49,120,76
20081|/ Gauss-Kruger 21N|3|120,51,126,74
20082|/ Gauss-Kruger 22N|3|126,42,132,74
20083|/ Gauss-Kruger 23N|3|132,42,138,77
20084|/ Gauss-Kruger 24N|3|138,45,144,77
20085|/ Gauss-Kruger 25N|3|144,43,150,77
20086|/ Gauss-Kruger 26N|3|150,45,156,77
20087|/ Gauss-Kruger 27N|3|156,50,162,78
20088|/ Gauss-Kruger 28N|3|162,54,168,71
20089|/ Gauss-Kruger 29N|3|168,54,174,71
20090|/ Gauss-Kruger 30N|3|174,61,180,72
20091|/ Gauss-Kruger 31N|3|-180,64,-174,72
20092|/ Gauss-Kruger 32N|3|-174,64,-168,68
20135|/ UTM zone 35N|0|23,4,31,23
20136|/ UTM zone 36N|0|29,3,36,23
20137|/ UTM zone 37N|0|36,3,42,23
20138|/ UTM zone 38N|0|42,4,48,13
20248|/ AMG zone 48|0|102,-56,108,-10
20249|/ AMG zone 49|0|109,-38,114,-17
20250|/ AMG zone 50|0|114,-39,120,-12
20251|/ AMG zone 51|0|120,-39,127,-10
20252|/ AMG zone 52|0|125,-38,132,-9
20253|/ AMG zone 53|0|132,-41,139,-8
20254|/ AMG zone 54|0|138,-47,145,-2
20255|/ AMG zone 55|0|144,-48,151,-1
20256|/ AMG zone 56|0|150,-47,156,-2
20257|/ AMG zone 57|0|156,-36,163,-14
20258|/ AMG zone 58|0|162,-35,164,-27
20348|/ AMG zone 48|0|102,-56,108,-10
20349|/ AMG zone 49|0|109,-38,114,-17
20350|/ AMG zone 50|0|114,-39,120,-12
20351|/ AMG zone 51|0|120,-39,127,-10
20352|/ AMG zone 52|0|125,-38,133,-9
20353|/ AMG zone 53|0|132,-37,138,-25
20354|/ AMG zone 54|0|138,-39,145,-9
20355|/ AMG zone 55|0|144,-30,150,-14
20356|/ AMG zone 56|0|150,-30,154,-22
20357|/ AMG zone 57|0|156,-36,163,-14
20358|/ AMG zone 58|0|162,-35,164,-27
20436|/ UTM zone 36N|0|34,26,36,30
20437|/ UTM zone 37N|0|36,16,42,33
20438|/ UTM zone 38N|0|42,16,49,32
20439|/ UTM zone 39N|0|47,17,55,31
20440|/ UTM zone 40N|0|54,19,56,23
20499|/ Bahrain Grid|0|50,25,51,27
20538|/ UTM zone 38N|0|42,0,48,12
20539|/ UTM zone 39N|0|48,4,52,13
20790|/ Portuguese National Grid|1|-10,36,-6,43
20791|/ Portuguese Grid|1|-10,36,-6,43
20822|/ UTM zone 22S|0|-54,-36,-47,-25
20823|/ UTM zone 23S|0|-49,-34,-41,0
20824|/ UTM zone 24S|0|-43,-27,-36,1
20904|/ Gauss-Kruger zone 4|3|19,54,23,56
20905|/ Gauss-Kruger zone 5|3|26,55,30,70
20906|/ Gauss-Kruger zone 6|3|30,50,36,71
20907|/ Gauss-Kruger zone 7|3|36,43,43,70
20908|/ Gauss-Kruger zone 8|3|42,41,48,81
20909|/ Gauss-Kruger zone 9|3|48,41,54,82
20910|/ Gauss-Kruger zone 10|3|54,50,60,82
20911|/ Gauss-Kruger zone 11|3|60,50,66,82
20912|/ Gauss-Kruger zone 12|3|66,54,72,78
20913|/ Gauss-Kruger zone 13|3|72,53,78,80
20914|/ Gauss-Kruger zone 14|3|78,50,84,82
20915|/ Gauss-Kruger zone 15|3|84,49,90,82
20916|/ Gauss-Kruger zone 16|3|90,49,96,82
20917|/ Gauss-Kruger zone 17|3|96,49,102,82
20918|/ Gauss-Kruger zone 18|3|102,49,108,80
20919|/ Gauss-Kruger zone 19|3|108,49,114,77
20920|/ Gauss-Kruger zone 20|3|114,49,120,76
20921|/ Gauss-Kruger zone 21|3|120,51,126,74
20922|/ Gauss-Kruger zone 22|3|126,42,132,74
20923|/ Gauss-Kruger zone 23|3|132,42,138,77
20924|/ Gauss-Kruger zone 24|3|138,45,144,77
20925|/ Gauss-Kruger zone 25|3|144,43,150,77
20926|/ Gauss-Kruger zone 26|3|150,45,156,77
20927|/ Gauss-Kruger zone 27|3|156,50,162,78
20928|/ Gauss-Kruger zone 28|3|162,54,168,71
20929|/ Gauss-Kruger zone 29|3|168,54,174,71
20930|/ Gauss-Kruger zone 30|3|174,61,180,72
20931|/ Gauss-Kruger zone 31|3|-180,64,-174,72
20932|/ Gauss-Kruger zone 32|3|-174,64,-168,68
20934|/ UTM zone 34S|0|19,-27,24,-10
20935|/ UTM zone 35S|0|24,-26,30,-8
20936|/ UTM zone 36S|0|30,-23,36,-8
21004|/ Gauss-Kruger CM 21E|3|19,54,23,56
21005|/ Gauss-Kruger CM 27E|3|26,55,30,70
21006|/ Gauss-Kruger CM 33E|3|30,50,36,71
21007|/ Gauss-Kruger CM 39E|3|36,43,43,70
21008|/ Gauss-Kruger CM 45E|3|42,41,48,81
21009|/ Gauss-Kruger CM 51E|3|48,41,54,82
21010|/ Gauss-Kruger CM 57E|3|54,50,60,82
21011|/ Gauss-Kruger CM 63E|3|60,50,66,82
21012|/ Gauss-Kruger CM 69E|3|66,54,72,78
21013|/ Gauss-Kruger CM 75E|3|72,53,78,80
21014|/ Gauss-Kruger CM 81E|3|78,50,84,82
21015|/ Gauss-Kruger CM 87E|3|84,49,90,82
21016|/ Gauss-Kruger CM 93E|3|90,49,96,82
21017|/ Gauss-Kruger CM 99E|3|96,49,102,82
21018|/ Gauss-Kruger CM 105E|3|102,49,108,80
21019|/ Gauss-Kruger CM 111E|3|108,49,114,77
21020|/ Gauss-Kruger CM 117E|3|114,49,120,76
21021|/ Gauss-Kruger CM 123E|3|120,51,126,74
21022|/ Gauss-Kruger CM 129E|3|126,42,132,74
21023|/ Gauss-Kruger CM 135E|3|132,42,138,77
21024|/ Gauss-Kruger CM 141E|3|138,45,144,77
21025|/ Gauss-Kruger CM 147E|3|144,43,150,77
21026|/ Gauss-Kruger CM 153E|3|150,45,156,77
21027|/ Gauss-Kruger CM 159E|3|156,50,162,78
21028|/ Gauss-Kruger CM 165E|3|162,54,168,71
21029|/ Gauss-Kruger CM 171E|3|168,54,174,71
21030|/ Gauss-Kruger CM 177E|3|174,61,180,72
21031|/ Gauss-Kruger CM 177W|3|-180,64,-174,72
21032|/ Gauss-Kruger CM 171W|3|-174,64,-168,68
21035|/ UTM zone 35S|0|29,-7,30,0
21036|/ UTM zone 36S|0|29,-12,36,1
21037|/ UTM zone 37S|0|36,-12,42,0
21095|/ UTM zone 35N|0|29,0,30,1
21096|/ UTM zone 36N|0|29,0,36,5
21097|/ UTM zone 37N|0|36,0,42,5
21100|/ NEIEZ|1|95,-9,116,6
21148|/ UTM zone 48S|0|105,-8,108,-4
21149|/ UTM zone 49S|0|108,-9,114,-4
21150|/ UTM zone 50S|0|114,-9,118,-5
21207|/ GSK 3GK zone 7|3|19,54,23,56
21208|/ GSK 3GK zone 8|3|22,54,23,56
21209|/ GSK 3GK zone 9|3|26,56,29,69
21210|/ GSK 3GK zone 10|3|28,52,32,70
21211|/ GSK 3GK zone 11|3|31,51,35,71
21212|/ GSK 3GK zone 12|3|34,44,38,70
21213|/ GSK 3GK zone 13|3|37,43,41,69
21214|/ GSK 3GK zone 14|3|40,42,44,69
21215|/ GSK 3GK zone 15|3|43,41,47,81
21216|/ GSK 3GK zone 16|3|46,41,50,81
21217|/ GSK 3GK zone 17|3|49,42,53,82
21218|/ GSK 3GK zone 18|3|52,50,56,82
21219|/ GSK 3GK zone 19|3|55,50,59,82
21220|/ GSK 3GK zone 20|3|58,50,62,82
21221|/ GSK 3GK zone 21|3|61,51,65,82
21222|/ GSK 3GK zone 22|3|64,54,68,82
21223|/ GSK 3GK zone 23|3|67,54,71,78
21224|/ GSK 3GK zone 24|3|70,53,74,74
21225|/ GSK 3GK zone 25|3|73,53,77,80
21226|/ GSK 3GK zone 26|3|76,51,80,82
21227|/ GSK 3GK zone 27|3|79,50,83,82
21228|/ GSK 3GK zone 28|3|82,49,86,78
21229|/ GSK 3GK zone 29|3|85,49,89,78
21230|/ GSK 3GK zone 30|3|88,49,92,82
21231|/ GSK 3GK zone 31|3|91,50,95,82
21232|/ GSK 3GK zone 32|3|94,49,98,82
21233|/ GSK 3GK zone 33|3|97,49,101,81
21234|/ GSK 3GK zone 34|3|100,50,104,80
21235|/ GSK 3GK zone 35|3|103,50,107,80
21236|/ GSK 3GK zone 36|3|106,49,110,79
21237|/ GSK 3GK zone 37|3|109,49,113,77
21238|/ GSK 3GK zone 38|3|112,49,116,77
21239|/ GSK 3GK zone 39|3|115,49,119,75
21240|/ GSK 3GK zone 40|3|118,49,122,74
21241|/ GSK 3GK zone 41|3|121,53,125,74
21242|/ GSK 3GK zone 42|3|124,49,128,74
21243|/ GSK 3GK zone 43|3|127,42,131,74
21244|/ GSK 3GK zone 44|3|130,42,134,72
21245|/ GSK 3GK zone 45|3|133,42,137,76
21246|/ GSK 3GK zone 46|3|136,44,140,77
21247|/ GSK 3GK zone 47|3|139,45,143,77
21248|/ GSK 3GK zone 48|3|142,43,146,76
21249|/ GSK 3GK zone 49|3|145,43,149,77
21250|/ GSK 3GK zone 50|3|148,45,152,77
21251|/ GSK 3GK zone 51|3|151,46,155,77
21252|/ GSK 3GK zone 52|3|154,49,158,78
21253|/ GSK 3GK zone 53|3|157,51,161,72
21254|/ GSK 3GK zone 54|3|160,54,164,71
21255|/ GSK 3GK zone 55|3|163,54,167,70
21256|/ GSK 3GK zone 56|3|166,54,170,71
21257|/ GSK 3GK zone 57|3|169,59,173,71
21258|/ GSK 3GK zone 58|3|172,60,176,71
21259|/ GSK 3GK zone 59|3|175,62,179,72
21260|/ GSK 3GK zone 60|3|178,62,-178,72
21261|/ GSK 3GK zone 61|3|-179,64,-175,72
21262|/ GSK 3GK zone 62|3|-176,64,-172,68
21263|/ GSK 3GK zone 63|3|-173,64,-169,68
21264|/ GSK 3GK zone 64|3|-170,65,-168,66
21291|/ British West Indies Grid|0|-60,13,-59,14
21292|/ Barbados National Grid|0|-60,13,-59,14
21307|/ GSK 3GK CM 21E|3|19,54,23,56
21308|/ GSK 3GK CM 24E|3|22,54,23,56
21309|/ GSK 3GK CM 27E|3|26,56,29,69
21310|/ GSK 3GK CM 30E|3|28,52,32,70
21311|/ GSK 3GK CM 33E|3|31,51,35,71
21312|/ GSK 3GK CM 36E|3|34,44,38,70
21313|/ GSK 3GK CM 39E|3|37,43,41,69
21314|/ GSK 3GK CM 42E|3|40,42,44,69
21315|/ GSK 3GK CM 45E|3|43,41,47,81
21316|/ GSK 3GK CM 48E|3|46,41,50,81
21317|/ GSK 3GK CM 51E|3|49,42,53,82
21318|/ GSK 3GK CM 54E|3|52,50,56,82
21319|/ GSK 3GK CM 57E|3|55,50,59,82
21320|/ GSK 3GK CM 60E|3|58,50,62,82
21321|/ GSK 3GK CM 63E|3|61,51,65,82
21322|/ GSK 3GK CM 66E|3|64,54,68,82
21323|/ GSK 3GK CM 69E|3|67,54,71,78
21324|/ GSK 3GK CM 72E|3|70,53,74,74
21325|/ GSK 3GK CM 75E|3|73,53,77,80
21326|/ GSK 3GK CM 78E|3|76,51,80,82
21327|/ GSK 3GK CM 81E|3|79,50,83,82
21328|/ GSK 3GK CM 84E|3|82,49,86,78
21329|/ GSK 3GK CM 87E|3|85,49,89,78
21330|/ GSK 3GK CM 90E|3|88,49,92,82
21331|/ GSK 3GK CM 93E|3|91,50,95,82
21332|/ GSK 3GK CM 96E|3|94,49,98,82
21333|/ GSK 3GK CM 99E|3|97,49,101,81
21334|/ GSK 3GK CM 102E|3|100,50,104,80
21335|/ GSK 3GK CM 105E|3|103,50,107,80
21336|/ GSK 3GK CM 108E|3|106,49,110,79
21337|/ GSK 3GK CM 111E|3|109,49,113,77
21338|/ GSK 3GK CM 114E|3|112,49,116,77
21339|/ GSK 3GK CM 117E|3|115,49,119,75
21340|/ GSK 3GK CM 120E|3|118,49,122,74
21341|/ GSK 3GK CM 123E|3|121,53,125,74
21342|/ GSK 3GK CM 126E|3|124,49,128,74
21343|/ GSK 3GK CM 129E|3|127,42,131,74
21344|/ GSK 3GK CM 132E|3|130,42,134,72
21345|/ GSK 3GK CM 135E|3|133,42,137,76
21346|/ GSK 3GK CM 138E|3|136,44,140,77
21347|/ GSK 3GK CM 141E|3|139,45,143,77
21348|/ GSK 3GK CM 144E|3|142,43,146,76
21349|/ GSK 3GK CM 147E|3|145,43,149,77
21350|/ GSK 3GK CM 150E|3|148,45,152,77
21351|/ GSK 3GK CM 153E|3|151,46,155,77
21352|/ GSK 3GK CM 156E|3|154,49,158,78
21353|/ GSK 3GK CM 159E|3|157,51,161,72
21354|/ GSK 3GK CM 162E|3|160,54,164,71
21355|/ GSK 3GK CM 165E|3|163,54,167,70
21356|/ GSK 3GK CM 168E|3|166,54,170,71
21357|/ GSK 3GK CM 171E|3|169,59,173,71
21358|/ GSK 3GK CM 174E|3|172,60,176,71
21359|/ GSK 3GK CM 177E|3|175,62,179,72
21360|/ GSK 3GK CM 180E|3|178,62,-178,72
21361|/ GSK 3GK CM 177W|3|-179,64,-175,72
21362|/ GSK 3GK CM 174W|3|-176,64,-172,68
21363|/ GSK 3GK CM 171W|3|-173,64,-169,68
21364|/ GSK 3GK CM 168W|3|-170,65,-168,66
21413|/ Gauss-Kruger zone 13|3|73,35,79,42
21414|/ Gauss-Kruger zone 14|3|77,29,84,48
21415|/ Gauss-Kruger zone 15|3|84,27,90,50
21416|/ Gauss-Kruger zone 16|3|90,27,97,48
21417|/ Gauss-Kruger zone 17|3|96,21,103,44
21418|/ Gauss-Kruger zone 18|3|102,21,108,43
21419|/ Gauss-Kruger zone 19|3|108,18,114,46
21420|/ Gauss-Kruger zone 20|3|114,22,120,52
21421|/ Gauss-Kruger zone 21|3|120,26,126,54
21422|/ Gauss-Kruger zone 22|3|126,40,132,53
21423|/ Gauss-Kruger zone 23|3|132,45,135,49
21453|/ Gauss-Kruger CM 75E|3|73,35,79,42
21454|/ Gauss-Kruger CM 81E|3|77,29,84,48
21455|/ Gauss-Kruger CM 87E|3|84,27,90,50
21456|/ Gauss-Kruger CM 93E|3|90,27,97,48
21457|/ Gauss-Kruger CM 99E|3|96,21,103,44
21458|/ Gauss-Kruger CM 105E|3|102,21,108,43
21459|/ Gauss-Kruger CM 111E|3|108,18,114,46
21460|/ Gauss-Kruger CM 117E|3|114,22,120,52
21461|/ Gauss-Kruger CM 123E|3|120,26,126,54
21462|/ Gauss-Kruger CM 129E|3|126,40,132,53
21463|/ Gauss-Kruger CM 135E|3|132,45,135,49
21473|/ Gauss-Kruger 13N|3|73,35,79,42
21474|/ Gauss-Kruger 14N|3|77,29,84,48
21475|/ Gauss-Kruger 15N|3|84,27,90,50
21476|/ Gauss-Kruger 16N|3|90,27,97,48
21477|/ Gauss-Kruger 17N|3|96,21,103,44
21478|/ Gauss-Kruger 18N|3|102,21,108,43
21479|/ Gauss-Kruger 19N|3|108,18,114,46
21480|/ Gauss-Kruger 20N|3|114,22,120,52
21481|/ Gauss-Kruger 21N|3|120,26,126,54
21482|/ Gauss-Kruger 22N|3|126,40,132,53
21483|/ Gauss-Kruger 23N|3|132,45,135,49
21500|/ Belge Lambert 50|1|2,49,7,52
21780|/ LV03C|47|5,45,11,48
21781|/ LV03|47|5,45,11,48
21782|/ LV03C-G|47|9,47,10,48
21818|/ UTM zone 18N|0|-78,7,-72,14
21891|/ Colombia West zone|1|-80,0,-75,11
21892|/ Colombia Bogota zone|1|-76,-3,-72,12
21893|/ Colombia East Central zone|1|-73,-5,-69,13
21894|/ Colombia East|1|-70,-3,-66,7
21896|/ Colombia West zone|3|-80,0,-75,11
21897|/ Colombia Bogota zone|3|-76,-3,-72,12
21898|/ Colombia East Central zone|3|-73,-5,-69,13
21899|/ Colombia East zone|3|-70,-3,-66,7
22032|/ UTM zone 32S|0|8,-18,12,-6
22033|/ UTM zone 33S|0|12,-18,18,-5
22091|/ TM 11.30 SE|0|10,-7,12,-6
22092|/ TM 12 SE|0|8,-18,14,-6
22171|/ Argentina 1|3|-74,-52,-70,-36
22172|/ Argentina 2|3|-71,-55,-67,-24
22173|/ Argentina 3|3|-68,-56,-64,-21
22174|/ Argentina 4|3|-65,-55,-61,-21
22175|/ Argentina 5|3|-62,-40,-58,-23
22176|/ Argentina 6|3|-59,-39,-55,-24
22177|/ Argentina 7|3|-56,-29,-53,-25
22181|/ Argentina 1|3|-74,-52,-70,-36
22182|/ Argentina 2|3|-71,-55,-67,-24
22183|/ Argentina 3|3|-68,-56,-64,-21
22184|/ Argentina 4|3|-65,-55,-61,-21
22185|/ Argentina 5|3|-62,-40,-58,-23
22186|/ Argentina 6|3|-59,-39,-55,-24
22187|/ Argentina 7|3|-56,-29,-53,-25
22191|/ Argentina 1|3|-74,-52,-70,-36
22192|/ Argentina 2|3|-71,-53,-67,-24
22193|/ Argentina 3|3|-68,-50,-64,-21
22194|/ Argentina 4|3|-65,-44,-61,-21
22195|/ Argentina 5|3|-62,-40,-58,-23
22196|/ Argentina 6|3|-59,-39,-55,-24
22197|/ Argentina 7|3|-56,-29,-53,-25
22207|/ UTM zone 7N|0|-142,52,-138,73
22208|/ UTM zone 8N|0|-138,48,-132,80
22209|/ UTM zone 9N|0|-132,46,-126,81
22210|/ UTM zone 10N|0|-126,48,-120,82
22211|/ UTM zone 11N|0|-120,48,-114,84
22212|/ UTM zone 12N|0|-114,48,-108,84
22213|/ UTM zone 13N|0|-108,48,-102,84
22214|/ UTM zone 14N|0|-102,48,-96,84
22215|/ UTM zone 15N|0|-96,48,-90,84
22216|/ UTM zone 16N|0|-90,46,-84,84
22217|/ UTM zone 17N|0|-84,41,-78,84
22218|/ UTM zone 18N|0|-78,43,-72,84
22219|/ UTM zone 19N|0|-72,40,-66,84
22220|/ UTM zone 20N|0|-66,38,-59,84
22221|/ UTM zone 21N|0|-60,38,-54,84
22222|/ UTM zone 22N|0|-54,39,-47,58
22229|/ UTM zone 29N|0|-9,25,-6,30
22230|/ UTM zone 30N|0|-6,21,0,38
22231|/ UTM zone 31N|0|0,18,7,39
22232|/ UTM zone 32N|0|6,19,12,39
22234|/ UTM zone 34S|0|19,-27,24,-17
22235|/ UTM zone 35S|0|24,-26,30,-17
22236|/ UTM zone 36S|0|21,-27,27,-17
22239|/ PEI Stereographic|9|-65,45,-61,48
22240|/ NB Stereographic|2|-70,44,-63,49
22243|/ SCoPQ zone 3|1|-60,50,-57,53
22244|/ SCoPQ zone 4|1|-63,47,-60,53
22245|/ SCoPQ zone 5|1|-66,47,-63,61
22246|/ SCoPQ zone 6|1|-69,47,-66,59
22247|/ SCoPQ zone 7|1|-72,45,-69,62
22248|/ SCoPQ zone 8|1|-75,44,-72,63
22249|/ SCoPQ zone 9|1|-78,45,-75,63
22250|/ SCoPQ zone 10|1|-80,46,-78,63
22262|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
22263|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
22264|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
22265|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
22275|/ Lo15|4|14,-24,15,-22
22277|/ Lo17|4|16,-34,18,-28
22279|/ Lo19|4|17,-35,20,-28
22281|/ Lo21|4|19,-35,23,-24
22283|/ Lo23|4|22,-35,25,-25
22285|/ Lo25|4|24,-35,27,-24
22287|/ Lo27|4|26,-34,28,-22
22289|/ Lo29|4|27,-34,31,-22
22291|/ Lo31|4|29,-32,33,-22
22293|/ Lo33|4|31,-29,33,-26
22307|/ UTM zone 7N|0|-142,52,-138,73
22308|/ UTM zone 8N|0|-138,48,-132,80
22309|/ UTM zone 9N|0|-132,46,-126,81
22310|/ UTM zone 10N|0|-126,48,-120,82
22311|/ UTM zone 11N|0|-120,48,-114,84
22312|/ UTM zone 12N|0|-114,48,-108,84
22313|/ UTM zone 13N|0|-108,48,-102,84
22314|/ UTM zone 14N|0|-102,48,-96,84
22315|/ UTM zone 15N|0|-96,48,-90,84
22316|/ UTM zone 16N|0|-90,46,-84,84
22317|/ UTM zone 17N|0|-84,41,-78,84
22318|/ UTM zone 18N|0|-78,43,-72,84
22319|/ UTM zone 19N|0|-72,40,-66,84
22320|/ UTM zone 20N|0|-66,38,-59,84
22321|/ UTM zone 21N|0|-60,38,-54,84
22322|/ UTM zone 22N|0|-54,39,-47,58
22332|/ UTM zone 32N|0|7,33,14,39
22337|/ MTM NS 1997 zone 5|0|-67,43,-63,47
22338|/ MTM NS 1997 zone 4|0|-63,44,-59,48
22348|/ MTM zone 8|9|-75,44,-74,46
22349|/ MTM zone 9|9|-78,43,-75,47
22350|/ MTM zone 10|9|-81,42,-77,48
22351|/ MTM zone 11|0|-84,41,-81,46
22352|/ MTM zone 12|0|-83,46,-79,56
22353|/ MTM zone 13|0|-86,46,-82,56
22354|/ MTM zone 14|0|-89,47,-85,57
22355|/ MTM zone 15|0|-92,47,-88,57
22356|/ MTM zone 16|0|-95,48,-91,56
22357|/ MTM zone 17|0|-96,48,-94,54
22391|/ Nord Tunisie|1|8,34,12,38
22392|/ Sud Tunisie|1|7,30,12,35
22407|/ UTM zone 7N|0|-142,52,-138,73
22408|/ UTM zone 8N|0|-138,48,-132,80
22409|/ UTM zone 9N|0|-132,46,-126,81
22410|/ UTM zone 10N|0|-126,48,-120,82
22411|/ UTM zone 11N|0|-120,48,-114,84
22412|/ UTM zone 12N|0|-114,48,-108,84
22413|/ UTM zone 13N|0|-108,48,-102,84
22414|/ UTM zone 14N|0|-102,48,-96,84
22415|/ UTM zone 15N|0|-96,48,-90,84
22416|/ UTM zone 16N|0|-90,46,-84,84
22417|/ UTM zone 17N|0|-84,41,-78,84
22418|/ UTM zone 18N|0|-78,43,-72,84
22419|/ UTM zone 19N|0|-72,40,-66,84
22420|/ UTM zone 20N|0|-66,38,-59,84
22421|/ UTM zone 21N|0|-60,38,-54,84
22422|/ UTM zone 22N|0|-54,39,-47,58
22462|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
22463|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
22464|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
22465|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
22521|/ UTM zone 21S|0|-59,-32,-54,-17
22522|/ UTM zone 22S|0|-54,-34,-48,-15
22523|/ UTM zone 23S|0|-48,-26,-42,-15
22524|/ UTM zone 24S|0|-42,-23,-36,-2
22525|/ UTM zone 25S|0|-36,-11,-34,-4
22607|/ UTM zone 7N|0|-142,52,-138,73
22608|/ UTM zone 8N|0|-138,48,-132,80
22609|/ UTM zone 9N|0|-132,46,-126,81
22610|/ UTM zone 10N|0|-126,48,-120,82
22611|/ UTM zone 11N|0|-120,48,-114,84
22612|/ UTM zone 12N|0|-114,48,-108,84
22613|/ UTM zone 13N|0|-108,48,-102,84
22614|/ UTM zone 14N|0|-102,48,-96,84
22615|/ UTM zone 15N|0|-96,48,-90,84
22616|/ UTM zone 16N|0|-90,46,-84,84
22617|/ UTM zone 17N|0|-84,41,-78,84
22618|/ UTM zone 18N|0|-78,43,-72,84
22619|/ UTM zone 19N|0|-72,40,-66,84
22620|/ UTM zone 20N|0|-66,38,-59,84
22621|/ UTM zone 21N|0|-60,38,-54,84
22622|/ UTM zone 22N|0|-54,39,-47,58
22639|/ PEI Stereographic|9|-65,45,-61,48
22641|/ MTM zone 1|9|-55,46,-52,50
22642|/ MTM zone 2|9|-58,46,-54,55
22643|/ MTM zone 3|9|-60,47,-57,51
22644|/ MTM zone 4|9|-63,52,-60,59
22645|/ MTM zone 5|9|-66,51,-63,61
22646|/ MTM zone 6|9|-68,52,-66,56
22648|/ MTM zone 8|9|-75,44,-74,46
22649|/ MTM zone 9|9|-78,43,-75,47
22650|/ MTM zone 10|9|-81,42,-77,48
22651|/ MTM zone 11|0|-84,41,-81,46
22652|/ MTM zone 12|0|-83,46,-79,56
22653|/ MTM zone 13|0|-86,46,-82,56
22654|/ MTM zone 14|0|-89,47,-85,57
22655|/ MTM zone 15|0|-92,47,-88,57
22656|/ MTM zone 16|0|-95,48,-91,56
22657|/ MTM zone 17|0|-96,48,-94,54
22707|/ UTM zone 7N|0|-142,52,-138,73
22708|/ UTM zone 8N|0|-138,48,-132,80
22709|/ UTM zone 9N|0|-132,46,-126,81
22710|/ UTM zone 10N|0|-126,48,-120,82
22711|/ UTM zone 11N|0|-120,48,-114,84
22712|/ UTM zone 12N|0|-114,48,-108,84
22713|/ UTM zone 13N|0|-108,48,-102,84
22714|/ UTM zone 14N|0|-102,48,-96,84
22715|/ UTM zone 15N|0|-96,48,-90,84
22716|/ UTM zone 16N|0|-90,46,-84,84
22717|/ UTM zone 17N|0|-84,41,-78,84
22718|/ UTM zone 18N|0|-78,43,-72,84
22719|/ UTM zone 19N|0|-72,40,-66,84
22720|/ UTM zone 20N|0|-66,38,-59,84
22721|/ UTM zone 21N|0|-60,38,-54,84
22722|/ UTM zone 22N|0|-54,39,-47,58
22739|/ PEI Stereographic|9|-65,45,-61,48
22762|/ Alberta 3TM ref merid 111 W|0|-113,48,-109,60
22763|/ Alberta 3TM ref merid 114 W|0|-116,48,-112,60
22764|/ Alberta 3TM ref merid 117 W|0|-119,50,-115,60
22765|/ Alberta 3TM ref merid 120 W|0|-120,52,-118,60
22770|/ Syria Lambert|1|35,32,43,38
22780|/ Levant Stereographic|1|35,32,43,38
22807|/ UTM zone 7N|0|-142,52,-138,73
22808|/ UTM zone 8N|0|-138,48,-132,80
22809|/ UTM zone 9N|0|-132,46,-126,81
22810|/ UTM zone 10N|0|-126,48,-120,82
22811|/ UTM zone 11N|0|-120,48,-114,84
22812|/ UTM zone 12N|0|-114,48,-108,84
22813|/ UTM zone 13N|0|-108,48,-102,84
22814|/ UTM zone 14N|0|-102,48,-96,84
22815|/ UTM zone 15N|0|-96,48,-90,84
22816|/ UTM zone 16N|0|-90,46,-84,84
22817|/ UTM zone 17N|0|-84,41,-78,84
22818|/ UTM zone 18N|0|-78,43,-72,84
22819|/ UTM zone 19N|0|-72,40,-66,84
22820|/ UTM zone 20N|0|-66,38,-59,84
22821|/ UTM zone 21N|0|-60,38,-54,84
22822|/ UTM zone 22N|0|-54,39,-47,58
22832|/ UTM zone 32N|0|8,1,17,14
22991|/ Blue Belt|0|33,21,37,32
22992|/ Red Belt|0|29,21,35,34
22993|/ Purple Belt|0|24,28,29,32
22994|/ Extended Purple Belt|0|24,21,30,29
23028|/ UTM zone 28N|0|-17,48,-12,57
23029|/ UTM zone 29N|0|-12,36,-6,63
23030|/ UTM zone 30N|0|-6,35,1,81
23031|/ UTM zone 31N|0|0,38,6,83
23032|/ UTM zone 32N|0|5,36,12,85
23033|/ UTM zone 33N|0|12,34,19,85
23034|/ UTM zone 34N|0|17,33,25,85
23035|/ UTM zone 35N|0|24,25,31,85
23036|/ UTM zone 36N|0|30,29,36,85
23037|/ UTM zone 37N|0|36,29,42,80
23038|/ UTM zone 38N|0|42,36,45,42
23090|/ TM 0 N|0|-6,51,4,63
23095|/ TM 5 NE|0|2,51,7,56
23239|/ UTM zone 39N|0|51,16,54,20
23240|/ UTM zone 40N|0|54,16,60,27
23301|/ ICS83-Freeport (ftUS)|66|-91,41,-89,43
23302|/ ICS83-Rockford (ftUS)|66|-90,41,-88,43
23303|/ ICS83-Aurora (ftUS)|66|-89,41,-88,43
23304|/ ICS83-Chicago (ftUS)|66|-89,41,-87,43
23305|/ ICS83-Moline (ftUS)|66|-92,41,-90,42
23306|/ ICS83-Sterling (ftUS)|66|-91,41,-89,42
23307|/ ICS83-Ottawa (ftUS)|66|-90,40,-88,42
23308|/ ICS83-Joliet (ftUS)|66|-89,40,-87,42
23309|/ ICS83-Monmouth (ftUS)|66|-92,40,-90,42
23310|/ ICS83-Galesburg (ftUS)|66|-91,40,-89,42
23311|/ ICS83-Peoria (ftUS)|66|-90,40,-89,41
23312|/ ICS83-Eureka (ftUS)|66|-90,40,-88,42
23313|/ ICS83-Bloomington (ftUS)|66|-90,40,-88,41
23314|/ ICS83-Pontiac (ftUS)|66|-89,40,-88,42
23315|/ ICS83-Watseka (ftUS)|66|-89,40,-87,42
23316|/ ICS83-Quincy (ftUS)|66|-92,39,-90,41
23317|/ ICS83-Macomb (ftUS)|66|-91,39,-90,41
23318|/ ICS83-Lincoln (ftUS)|66|-91,39,-89,41
23319|/ ICS83-Decatur (ftUS)|66|-90,39,-88,41
23320|/ ICS83-Champaign (ftUS)|66|-89,39,-87,41
23321|/ ICS83-Jacksonville (ftUS)|66|-92,39,-89,40
23322|/ ICS83-Springfield (ftUS)|66|-90,39,-89,40
23323|/ ICS83-Charleston (ftUS)|66|-89,39,-87,40
23324|/ ICS83-Jerseyville (ftUS)|66|-91,38,-90,40
23325|/ ICS83-Carlinville (ftUS)|66|-91,38,-89,40
23326|/ ICS83-Taylorville (ftUS)|66|-90,38,-89,40
23327|/ ICS83-Effingham (ftUS)|66|-90,38,-88,40
23328|/ ICS83-Robinson (ftUS)|66|-89,38,-87,40
23329|/ ICS83-Belleville (ftUS)|66|-91,38,-89,39
23330|/ ICS83-Mount Vernon (ftUS)|66|-90,38,-88,39
23331|/ ICS83-Olney (ftUS)|66|-89,38,-87,39
23332|/ ICS83-Carbondale (ftUS)|66|-91,37,-87,39
23333|/ ICS83-Metropolis (ftUS)|66|-90,36,-88,38
23433|/ UTM zone 33N|0|8,1,17,14
23700|/ EOV|47|16,45,23,49
23830|/ Indonesia TM-3 zone 46.2|1|95,2,96,6
23831|/ Indonesia TM-3 zone 47.1|1|96,-2,99,6
23832|/ Indonesia TM-3 zone 47.2|1|99,-4,102,4
23833|/ Indonesia TM-3 zone 48.1|1|102,-6,105,2
23834|/ Indonesia TM-3 zone 48.2|1|105,-8,108,5
23835|/ Indonesia TM-3 zone 49.1|1|108,-9,111,5
23836|/ Indonesia TM-3 zone 49.2|1|111,-9,114,2
23837|/ Indonesia TM-3 zone 50.1|1|114,-10,118,5
23838|/ Indonesia TM-3 zone 50.2|1|117,-11,120,5
23839|/ Indonesia TM-3 zone 51.1|1|120,-11,123,2
23840|/ Indonesia TM-3 zone 51.2|1|123,-11,126,4
23841|/ Indonesia TM-3 zone 52.1|1|126,-9,129,5
23842|/ Indonesia TM-3 zone 52.2|1|129,-9,132,1
23843|/ Indonesia TM-3 zone 53.1|1|132,-8,135,0
23844|/ Indonesia TM-3 zone 53.2|1|135,-9,138,0
23845|/ Indonesia TM-3 zone 54.1|1|138,-10,142,-1
23846|/ UTM zone 46N|0|95,2,96,6
23847|/ UTM zone 47N|0|96,0,102,6
23848|/ UTM zone 48N|0|102,0,108,5
23849|/ UTM zone 49N|0|108,0,114,5
23850|/ UTM zone 50N|0|114,0,120,5
23851|/ UTM zone 51N|0|120,0,126,4
23852|/ UTM zone 52N|0|126,0,131,5
23866|/ UTM zone 46N|0|92,0,96,8
23867|/ UTM zone 47N|0|96,0,102,8
23868|/ UTM zone 48N|0|102,0,108,7
23869|/ UTM zone 49N|0|108,0,114,8
23870|/ UTM zone 50N|0|114,0,120,5
23871|/ UTM zone 51N|0|120,0,126,6
23872|/ UTM zone 52N|0|126,0,132,7
23877|/ UTM zone 47S|0|96,-9,102,0
23878|/ UTM zone 48S|0|102,-11,109,0
23879|/ UTM zone 49S|0|108,-13,114,0
23880|/ UTM zone 50S|0|114,-14,121,0
23881|/ UTM zone 51S|0|120,-14,127,1
23882|/ UTM zone 52S|0|126,-10,132,0
23883|/ UTM zone 53S|0|132,-11,139,0
23884|/ UTM zone 54S|0|138,-11,142,0
23887|/ UTM zone 47S|0|98,-4,102,0
23888|/ UTM zone 48S|0|102,-8,108,0
23889|/ UTM zone 49S|0|108,-9,114,0
23890|/ UTM zone 50S|0|114,-11,120,0
23891|/ UTM zone 51S|0|120,-11,126,0
23892|/ UTM zone 52S|0|126,-9,132,0
23893|/ UTM zone 53S|0|132,-9,138,0
23894|/ UTM zone 54S|0|138,-10,142,-1
23946|/ UTM zone 46N|0|92,15,97,28
23947|/ UTM zone 47N|0|95,5,103,29
23948|/ UTM zone 48N|0|102,6,106,19
24047|/ UTM zone 47N|0|97,5,103,21
24048|/ UTM zone 48N|0|102,6,106,19
24100|/ Jamaica (Old Grid)|13|-79,17,-76,19
24200|/ Jamaica National Grid|0|-79,17,-76,19
24305|/ UTM zone 45N|0|88,21,90,27
24306|/ UTM zone 46N|0|90,20,93,26
24311|/ UTM zone 41N|0|60,24,67,30
24312|/ UTM zone 42N|0|66,23,73,37
24313|/ UTM zone 43N|0|72,28,78,38
24342|/ UTM zone 42N|0|68,20,73,29
24343|/ UTM zone 43N|0|72,8,79,36
24344|/ UTM zone 44N|0|78,8,85,36
24345|/ UTM zone 45N|0|84,18,91,29
24346|/ UTM zone 46N|0|90,21,97,30
24347|/ UTM zone 47N|0|96,27,98,30
24370|/ India zone 0|67|71,35,78,38
24371|/ India zone I|67|60,28,82,36
24372|/ India zone IIa|67|61,21,83,29
24373|/ India zone IIIa|67|70,15,88,22
24374|/ India zone IVa|67|73,8,81,16
24375|/ India zone IIb|0|88,20,93,27
24376|/ India zone I|0|60,28,78,36
24377|/ India zone IIa|0|61,23,72,29
24378|/ India zone I|0|70,28,82,36
24379|/ India zone IIa|0|68,21,83,29
24380|/ India zone IIb|0|82,21,98,30
24381|/ India zone IIIa|0|70,15,88,22
24382|/ India zone IIb|67|82,21,102,30
24383|/ India zone IVa|0|73,8,81,16
24500|/ Singapore Grid|0|103,1,105,2
24547|/ UTM zone 47N|0|99,2,103,7
24548|/ UTM zone 48N|0|102,1,106,8
24571|Kertau / R.S.O. Malaya (ch)|68|99,1,105,7
24600|KOC Lambert|0|46,28,49,31
24718|/ UTM zone 18N|0|-74,7,-71,12
24719|/ UTM zone 19N|0|-72,0,-66,13
24720|/ UTM zone 20N|0|-66,0,-59,12
24817|/ UTM zone 17N|0|-81,0,-78,2
24818|/ UTM zone 18N|0|-78,0,-71,12
24819|/ UTM zone 19N|0|-72,0,-66,13
24820|/ UTM zone 20N|0|-66,0,-59,12
24821|/ UTM zone 21N|0|-60,1,-56,9
24877|/ UTM zone 17S|0|-82,-11,-78,0
24878|/ UTM zone 18S|0|-78,-44,-71,0
24879|/ UTM zone 19S|0|-72,-44,-66,-2
24880|/ UTM zone 20S|0|-66,-23,-60,-9
24881|/ UTM zone 21S|0|-60,-21,-57,-16
24882|/ UTM zone 22S|0|-52,-2,-48,6
24891|/ Peru west zone|1|-82,-9,-79,-3
24892|/ Peru central zone|1|-79,-17,-73,0
24893|/ Peru east zone|1|-73,-19,-68,-2
25000|/ Ghana Metre Grid|0|-4,1,3,12
25231|/ UTM zone 31N|0|-1,2,3,12
25391|/ Philippines zone I|1|116,7,118,10
25392|/ Philippines zone II|1|118,8,121,12
25393|/ Philippines zone III|1|119,4,123,20
25394|/ Philippines zone IV|1|121,6,125,19
25395|/ Philippines zone V|1|123,5,127,15
25700|/ NEIEZ|1|118,-7,121,-1
25828|/ UTM zone 28N|0|-17,34,-11,73
25829|/ UTM zone 29N|0|-12,34,-6,75
25830|/ UTM zone 30N|0|-6,35,1,81
25831|/ UTM zone 31N|0|0,37,7,83
25832|/ UTM zone 32N|0|6,36,13,85
25833|/ UTM zone 33N|0|12,34,19,85
25834|/ UTM zone 34N|0|18,34,25,85
25835|/ UTM zone 35N|0|24,41,31,85
25836|/ UTM zone 36N|0|30,42,37,85
25837|/ UTM zone 37N|0|36,72,39,80
25838|/ UTM zone 38N|0|42,37,48,42
25884|/ TM Baltic93|3|19,53,29,60
25932|/ UTM zone 32S|0|10,-7,13,-5
26191|/ Nord Maroc|1|-10,31,-1,36
26192|/ Sud Maroc|1|-14,27,-3,32
26193|/ Sahara|1|-17,21,-8,28
26194|/ Sahara Nord|1|-16,24,-8,28
26195|/ Sahara Sud|1|-18,20,-12,25
26237|/ UTM zone 37N|0|36,12,44,19
26331|/ UTM zone 31N|0|2,1,6,7
26332|/ UTM zone 32N|0|6,2,8,4
26391|/ Nigeria West Belt|0|2,3,7,14
26392|/ Nigeria Mid Belt|0|6,3,11,14
26393|/ Nigeria East Belt|0|10,6,15,14
26432|/ UTM zone 32S|0|10,-7,14,-4
26591|/ Italy zone 1|1|5,36,12,48
26592|/ Italy zone 2|1|12,34,19,48
26632|/ UTM zone 32N|0|9,0,12,3
26692|/ UTM zone 32S|0|7,-7,13,3
26701|/ UTM zone 1N|0|-180,47,-173,64
26702|/ UTM zone 2N|0|-174,48,-167,74
26703|/ UTM zone 3N|0|-168,49,-161,75
26704|/ UTM zone 4N|0|-162,50,-155,75
26705|/ UTM zone 5N|0|-156,52,-149,75
26706|/ UTM zone 6N|0|-150,54,-143,75
26707|/ UTM zone 7N|0|-144,53,-138,74
26708|/ UTM zone 8N|0|-138,52,-132,74
26709|/ UTM zone 9N|0|-132,49,-126,73
26710|/ UTM zone 10N|0|-126,34,-119,78
26711|/ UTM zone 11N|0|-120,26,-114,79
26712|/ UTM zone 12N|0|-114,18,-108,79
26713|/ UTM zone 13N|0|-108,17,-102,80
26714|/ UTM zone 14N|0|-102,15,-96,81
26715|/ UTM zone 15N|0|-96,13,-90,82
26716|/ UTM zone 16N|0|-91,9,-84,83
26717|/ UTM zone 17N|0|-84,7,-78,84
26718|/ UTM zone 18N|0|-78,18,-72,84
26719|/ UTM zone 19N|0|-72,33,-66,84
26720|/ UTM zone 20N|0|-66,38,-59,83
26721|/ UTM zone 21N|0|-60,40,-54,69
26722|/ UTM zone 22N|0|-54,39,-47,58
26729|/ Alabama East|10|-87,30,-84,35
26730|/ Alabama West|10|-89,30,-86,36
26731|/ Alaska zone 1|10|-141,54,-129,61
26732|/ Alaska zone 2|10|-145,59,-140,71
26733|/ Alaska zone 3|10|-148,59,-144,71
26734|/ Alaska zone 4|10|-153,59,-147,71
26735|/ Alaska zone 5|10|-156,55,-151,72
26736|/ Alaska zone 6|10|-160,54,-155,72
26737|/ Alaska zone 7|10|-165,54,-160,71
26738|/ Alaska zone 8|10|-169,54,-164,70
26739|/ Alaska zone 9|10|-174,56,-168,66
26740|/ Alaska zone 10|10|172,51,-164,55
26741|/ California zone I|10|-125,39,-119,43
26742|/ California zone II|10|-125,38,-119,41
26743|/ California zone III|10|-124,36,-117,39
26744|/ California zone IV|10|-123,35,-115,38
26745|/ California zone V|10|-122,32,-114,36
26746|/ California zone VI|10|-119,32,-114,35
26747|/ California zone VII|10|-119,33,-117,35
26748|/ Arizona East|10|-112,31,-109,38
26749|/ Arizona Central|10|-114,31,-110,38
26750|/ Arizona West|10|-115,32,-112,37
26751|/ Arkansas North|10|-95,34,-89,37
26752|/ Arkansas South|10|-95,33,-90,36
26753|/ Colorado North|10|-110,39,-102,42
26754|/ Colorado Central|10|-110,38,-102,41
26755|/ Colorado South|10|-110,36,-102,39
26756|/ Connecticut|10|-74,40,-71,43
26757|/ Delaware|10|-76,38,-74,40
26758|/ Florida East|10|-83,24,-79,31
26759|/ Florida West|10|-84,26,-81,30
26760|/ Florida North|10|-88,29,-82,32
26766|/ Georgia East|10|-84,30,-80,35
26767|/ Georgia West|10|-86,30,-82,36
26768|/ Idaho East|10|-114,41,-111,45
26769|/ Idaho Central|10|-116,41,-112,46
26770|/ Idaho West|10|-118,41,-114,50
26771|/ Illinois East|10|-90,37,-87,43
26772|/ Illinois West|10|-92,36,-88,43
26773|/ Indiana East|10|-87,37,-84,42
26774|/ Indiana West|10|-89,37,-86,42
26775|/ Iowa North|10|-97,41,-90,44
26776|/ Iowa South|10|-97,40,-90,43
26777|/ Kansas North|10|-103,38,-94,41
26778|/ Kansas South|10|-103,36,-94,39
26779|/ Kentucky North|10|-86,37,-82,40
26780|/ Kentucky South|10|-90,36,-81,39
26781|/ Louisiana North|10|-95,30,-90,34
26782|/ Louisiana South|10|-94,27,-87,32
26783|/ Maine East|10|-71,43,-66,48
26784|/ Maine West|10|-72,43,-69,47
26785|/ Maryland|10|-80,37,-74,40
26786|/ Massachusetts Mainland|10|-74,41,-69,43
26787|/ Massachusetts Island|10|-71,41,-69,42
26791|/ Minnesota North|10|-98,46,-89,50
26792|/ Minnesota Central|10|-97,45,-92,48
26793|/ Minnesota South|10|-97,43,-91,46
26794|/ Mississippi East|10|-90,30,-88,36
26795|/ Mississippi West|10|-92,31,-89,36
26796|/ Missouri East|10|-92,35,-89,41
26797|/ Missouri Central|10|-94,36,-91,41
26798|/ Missouri West|10|-96,36,-93,41
26799|/ California zone VII|10|-119,33,-117,35
26801|NAD Michigan / Michigan East|10|-85,41,-82,47
26802|NAD Michigan / Michigan Old Central|10|-88,41,-84,47
26803|NAD Michigan / Michigan West|10|-91,45,-83,49
26811|NAD Michigan / Michigan North|10|-91,45,-83,49
26812|NAD Michigan / Michigan Central|10|-88,43,-82,46
26813|NAD Michigan / Michigan South|10|-88,41,-82,45
26814|/ Maine East (ftUS)|1|-71,43,-66,48
26815|/ Maine West (ftUS)|1|-72,43,-69,47
26819|/ Minnesota North (ftUS)|1|-98,46,-89,50
26820|/ Minnesota Central (ftUS)|1|-97,45,-92,48
26821|/ Minnesota South (ftUS)|1|-97,43,-91,46
26822|/ Nebraska (ftUS)|1|-105,39,-95,44
26823|/ West Virginia North (ftUS)|1|-82,38,-77,41
26824|/ West Virginia South (ftUS)|1|-83,37,-79,40
26825|/ Maine East (ftUS)|1|-71,43,-66,48
26826|/ Maine West (ftUS)|1|-72,43,-69,47
26830|/ Minnesota North (ftUS)|1|-98,46,-89,50
26831|/ Minnesota Central (ftUS)|1|-97,45,-92,48
26832|/ Minnesota South (ftUS)|1|-97,43,-91,46
26833|/ Nebraska (ftUS)|1|-105,39,-95,44
26834|/ West Virginia North (ftUS)|1|-82,38,-77,41
26835|/ West Virginia South (ftUS)|1|-83,37,-79,40
26836|/ Maine East (ftUS)|1|-71,43,-66,48
26837|/ Maine West (ftUS)|1|-72,43,-69,47
26841|/ Minnesota North (ftUS)|1|-98,46,-89,50
26842|/ Minnesota Central (ftUS)|1|-97,45,-92,48
26843|/ Minnesota South (ftUS)|1|-97,43,-91,46
26844|/ Nebraska (ftUS)|1|-105,39,-95,44
26845|/ West Virginia North (ftUS)|1|-82,38,-77,41
26846|/ West Virginia South (ftUS)|1|-83,37,-79,40
26847|/ Maine East (ftUS)|10|-71,43,-66,48
26848|/ Maine West (ftUS)|10|-72,43,-69,47
26849|/ Minnesota North (ftUS)|10|-98,46,-89,50
26850|/ Minnesota Central (ftUS)|10|-97,45,-92,48
26851|/ Minnesota South (ftUS)|10|-97,43,-91,46
26852|/ Nebraska (ftUS)|10|-105,39,-95,44
26853|/ West Virginia North (ftUS)|10|-82,38,-77,41
26854|/ West Virginia South (ftUS)|10|-83,37,-79,40
26855|/ Maine East (ftUS)|10|-71,43,-66,48
26856|/ Maine West (ftUS)|10|-72,43,-69,47
26857|/ Minnesota North (ftUS)|10|-98,46,-89,50
26858|/ Minnesota Central (ftUS)|10|-97,45,-92,48
26859|/ Minnesota South (ftUS)|10|-97,43,-91,46
26860|/ Nebraska (ftUS)|10|-105,39,-95,44
26861|/ West Virginia North (ftUS)|10|-82,38,-77,41
26862|/ West Virginia South (ftUS)|10|-83,37,-79,40
26863|/ Maine East (ftUS)|10|-71,43,-66,48
26864|/ Maine West (ftUS)|10|-72,43,-69,47
26865|/ Minnesota North (ftUS)|10|-98,46,-89,50
26866|/ Minnesota Central (ftUS)|10|-97,45,-92,48
26867|/ Minnesota South (ftUS)|10|-97,43,-91,46
26868|/ Nebraska (ftUS)|10|-105,39,-95,44
26869|/ West Virginia North (ftUS)|10|-82,38,-77,41
26870|/ West Virginia South (ftUS)|10|-83,37,-79,40
26891|/ MTM zone 11|0|-84,41,-81,46
26892|/ MTM zone 12|0|-83,46,-79,56
26893|/ MTM zone 13|0|-86,46,-82,56
26894|/ MTM zone 14|0|-89,47,-85,57
26895|/ MTM zone 15|0|-92,47,-88,57
26896|/ MTM zone 16|0|-95,48,-91,56
26897|/ MTM zone 17|0|-96,48,-94,54
26898|/ MTM zone 1|9|-55,46,-52,50
26899|/ MTM zone 2|9|-58,46,-54,55
26901|/ UTM zone 1N|0|-180,47,-173,64
26902|/ UTM zone 2N|0|-174,48,-167,74
26903|/ UTM zone 3N|0|-168,49,-161,75
26904|/ UTM zone 4N|0|-162,15,-155,75
26905|/ UTM zone 5N|0|-156,15,-149,75
26906|/ UTM zone 6N|0|-150,54,-143,75
26907|/ UTM zone 7N|0|-144,52,-137,74
26908|/ UTM zone 8N|0|-138,48,-132,80
26909|/ UTM zone 9N|0|-132,35,-126,81
26910|/ UTM zone 10N|0|-126,30,-119,82
26911|/ UTM zone 11N|0|-120,30,-114,84
26912|/ UTM zone 12N|0|-114,31,-108,84
26913|/ UTM zone 13N|0|-108,28,-102,84
26914|/ UTM zone 14N|0|-102,25,-96,84
26915|/ UTM zone 15N|0|-96,25,-90,84
26916|/ UTM zone 16N|0|-90,23,-84,84
26917|/ UTM zone 17N|0|-84,23,-78,84
26918|/ UTM zone 18N|0|-78,28,-72,84
26919|/ UTM zone 19N|0|-72,14,-66,84
26920|/ UTM zone 20N|0|-66,15,-60,84
26921|/ UTM zone 21N|0|-60,38,-54,84
26922|/ UTM zone 22N|0|-54,39,-47,58
26923|/ UTM zone 23N|0|-48,39,-42,55
26929|/ Alabama East|1|-87,30,-84,35
26930|/ Alabama West|1|-89,30,-86,36
26931|/ Alaska zone 1|1|-141,54,-129,61
26932|/ Alaska zone 2|1|-145,59,-140,71
26933|/ Alaska zone 3|1|-148,59,-144,71
26934|/ Alaska zone 4|1|-153,59,-147,71
26935|/ Alaska zone 5|1|-156,55,-151,72
26936|/ Alaska zone 6|1|-160,54,-155,72
26937|/ Alaska zone 7|1|-165,54,-160,71
26938|/ Alaska zone 8|1|-169,54,-164,70
26939|/ Alaska zone 9|1|-174,56,-168,66
26940|/ Alaska zone 10|1|172,51,-164,55
26941|/ California zone 1|1|-125,39,-119,43
26942|/ California zone 2|1|-125,38,-119,41
26943|/ California zone 3|1|-124,36,-117,39
26944|/ California zone 4|1|-123,35,-115,38
26945|/ California zone 5|1|-122,32,-114,36
26946|/ California zone 6|1|-119,32,-114,35
26948|/ Arizona East|1|-112,31,-109,38
26949|/ Arizona Central|1|-114,31,-110,38
26950|/ Arizona West|1|-115,32,-112,37
26951|/ Arkansas North|1|-95,34,-89,37
26952|/ Arkansas South|1|-95,33,-90,36
26953|/ Colorado North|1|-110,39,-102,42
26954|/ Colorado Central|1|-110,38,-102,41
26955|/ Colorado South|1|-110,36,-102,39
26956|/ Connecticut|1|-74,40,-71,43
26957|/ Delaware|1|-76,38,-74,40
26958|/ Florida East|1|-83,24,-79,31
26959|/ Florida West|1|-84,26,-81,30
26960|/ Florida North|1|-88,29,-82,32
26961|/ Hawaii zone 1|1|-157,18,-154,21
26962|/ Hawaii zone 2|1|-158,20,-155,22
26963|/ Hawaii zone 3|1|-159,21,-157,22
26964|/ Hawaii zone 4|1|-160,21,-159,23
26965|/ Hawaii zone 5|1|-161,21,-159,23
26966|/ Georgia East|1|-84,30,-80,35
26967|/ Georgia West|1|-86,30,-82,36
26968|/ Idaho East|1|-114,41,-111,45
26969|/ Idaho Central|1|-116,41,-112,46
26970|/ Idaho West|1|-118,41,-114,50
26971|/ Illinois East|1|-90,37,-87,43
26972|/ Illinois West|1|-92,36,-88,43
26973|/ Indiana East|1|-87,37,-84,42
26974|/ Indiana West|1|-89,37,-86,42
26975|/ Iowa North|1|-97,41,-90,44
26976|/ Iowa South|1|-97,40,-90,43
26977|/ Kansas North|1|-103,38,-94,41
26978|/ Kansas South|1|-103,36,-94,39
26979|/ Kentucky North|1|-86,37,-82,40
26980|/ Kentucky South|1|-90,36,-81,39
26981|/ Louisiana North|1|-95,30,-90,34
26982|/ Louisiana South|1|-94,28,-88,32
26983|/ Maine East|1|-71,43,-66,48
26984|/ Maine West|1|-72,43,-69,47
26985|/ Maryland|1|-80,37,-74,40
26986|/ Massachusetts Mainland|1|-74,41,-69,43
26987|/ Massachusetts Island|1|-71,41,-69,42
26988|/ Michigan North|1|-91,45,-83,49
26989|/ Michigan Central|1|-88,43,-82,46
26990|/ Michigan South|1|-88,41,-82,45
26991|/ Minnesota North|1|-98,46,-89,50
26992|/ Minnesota Central|1|-97,45,-92,48
26993|/ Minnesota South|1|-97,43,-91,46
26994|/ Mississippi East|1|-90,30,-88,36
26995|/ Mississippi West|1|-92,31,-89,36
26996|/ Missouri East|1|-92,35,-89,41
26997|/ Missouri Central|1|-94,36,-91,41
26998|/ Missouri West|1|-96,36,-93,41
27037|/ UTM zone 37N|0|38,31,42,37
27038|/ UTM zone 38N|0|42,28,48,38
27039|/ UTM zone 39N|0|50,22,55,28
27040|/ UTM zone 40N|0|54,22,58,27
27120|/ UTM zone 20N|0|-61,11,-60,12
27200|/ New Zealand Map Grid|0|166,-48,179,-34
27205|/ Mount Eden Circuit|2|171,-40,177,-34
27206|/ Bay of Plenty Circuit|2|175,-40,178,-37
27207|/ Poverty Bay Circuit|2|176,-40,179,-37
27208|/ Hawkes Bay Circuit|2|175,-41,179,-38
27209|/ Taranaki Circuit|2|173,-40,176,-38
27210|/ Tuhirangi Circuit|2|174,-40,177,-38
27211|/ Wanganui Circuit|2|174,-41,177,-39
27212|/ Wairarapa Circuit|2|175,-42,177,-40
27213|/ Wellington Circuit|2|174,-42,176,-40
27214|/ Collingwood Circuit|2|172,-42,174,-40
27215|/ Nelson Circuit|2|172,-43,175,-40
27216|/ Karamea Circuit|2|171,-42,173,-40
27217|/ Buller Circuit|2|171,-43,173,-41
27218|/ Grey Circuit|2|171,-43,173,-41
27219|/ Amuri Circuit|2|171,-43,174,-42
27220|/ Marlborough Circuit|2|172,-43,175,-40
27221|/ Hokitika Circuit|2|170,-44,172,-42
27222|/ Okarito Circuit|2|169,-44,171,-43
27223|/ Jacksons Bay Circuit|2|168,-45,171,-43
27224|/ Mount Pleasant Circuit|2|171,-44,174,-42
27225|/ Gawler Circuit|2|170,-45,173,-43
27226|/ Timaru Circuit|2|169,-45,172,-43
27227|/ Lindis Peak Circuit|2|168,-46,171,-43
27228|/ Mount Nicholas Circuit|2|167,-46,170,-44
27229|/ Mount York Circuit|2|166,-47,169,-44
27230|/ Observation Point Circuit|2|169,-46,172,-44
27231|/ North Taieri Circuit|2|168,-47,171,-45
27232|/ Bluff Circuit|2|167,-48,169,-45
27258|/ UTM zone 58S|0|165,-48,168,-42
27259|/ UTM zone 59S|0|168,-48,174,-33
27260|/ UTM zone 60S|0|174,-45,180,-34
27291|/ North Island Grid|69|171,-42,179,-34
27292|/ South Island Grid|69|166,-48,175,-40
27391|/ NGO zone I|11|4,57,8,64
27392|/ NGO zone II|11|7,57,10,65
27393|/ NGO zone III|11|9,58,12,68
27394|/ NGO zone IV|11|11,59,16,70
27395|/ NGO zone V|11|15,66,19,71
27396|/ NGO zone VI|11|18,68,23,71
27397|/ NGO zone VII|11|22,68,27,72
27398|/ NGO zone VIII|11|26,69,32,72
27429|/ UTM zone 29N|0|-10,36,-6,43
27492|/ Modified Portuguese Grid|3|-10,36,-6,43
27493|/ Modified Portuguese Grid|1|-10,36,-6,43
27500|/ Nord de Guerre|1|6,47,9,50
27561|/ Lambert Nord France|1|-5,48,9,52
27562|/ Lambert Centre France|1|-5,45,8,49
27563|/ Lambert Sud France|1|-2,42,8,46
27564|/ Lambert Corse|1|8,41,10,44
27571|/ Lambert zone I|1|-5,48,9,52
27572|/ Lambert zone II|1|-5,42,9,52
27573|/ Lambert zone III|1|-2,42,8,46
27574|/ Lambert zone IV|1|8,41,10,44
27581|/ France I|1|-5,48,9,52
27582|/ France II|1|-5,42,9,52
27583|/ France III|1|-2,42,8,46
27584|/ France IV|1|8,41,10,44
27591|/ Nord France|1|-5,48,9,52
27592|/ Centre France|1|-5,45,8,49
27593|/ Sud France|1|-2,42,8,46
27594|/ Corse|1|8,41,10,44
27700|/ British National Grid|0|-10,49,3,62
27701|/ Equi7 Africa|0|-32,-44,80,39
27702|/ Equi7 Antarctica|14|-180,-90,180,-34
27703|/ Equi7 Asia|0|31,-11,-168,84
27704|/ Equi7 Europe|0|-43,29,52,84
27705|/ Equi7 North America|0|-180,7,180,90
27706|/ Equi7 Oceania|0|72,-61,-121,22
27707|/ Equi7 South America|0|-125,-60,-14,31
28191|/ Palestine Grid|0|34,29,40,34
28192|/ Palestine Belt|0|34,29,40,34
28193|/ Israeli CS Grid|0|34,29,36,34
28232|/ UTM zone 32S|0|8,-7,19,4
28348|/ MGA zone 48|0|102,-35,109,-8
28349|/ MGA zone 49|0|108,-38,115,-10
28350|/ MGA zone 50|0|114,-39,121,-12
28351|/ MGA zone 51|0|120,-39,127,-10
28352|/ MGA zone 52|0|125,-38,132,-9
28353|/ MGA zone 53|0|132,-41,139,-8
28354|/ MGA zone 54|0|138,-49,145,-9
28355|/ MGA zone 55|0|144,-51,151,-9
28356|/ MGA zone 56|0|150,-59,156,-13
28357|/ MGA zone 57|0|156,-61,163,-14
28358|/ MGA zone 58|0|162,-60,168,-25
28402|/ Gauss-Kruger zone 2|3|9,50,12,55
28403|/ Gauss-Kruger zone 3|3|12,45,18,55
28404|/ Gauss-Kruger zone 4|3|19,47,24,60
28405|/ Gauss-Kruger zone 5|3|24,45,31,70
28406|/ Gauss-Kruger zone 6|3|30,44,36,71
28407|/ Gauss-Kruger zone 7|3|36,41,42,70
28408|/ Gauss-Kruger zone 8|3|42,38,49,81
28409|/ Gauss-Kruger zone 9|3|48,37,54,82
28410|/ Gauss-Kruger zone 10|3|54,37,60,82
28411|/ Gauss-Kruger zone 11|3|60,35,66,82
28412|/ Gauss-Kruger zone 12|3|66,36,72,78
28413|/ Gauss-Kruger zone 13|3|72,36,78,80
28414|/ Gauss-Kruger zone 14|3|78,41,85,82
28415|/ Gauss-Kruger zone 15|3|84,46,90,82
28416|/ Gauss-Kruger zone 16|3|90,49,96,82
28417|/ Gauss-Kruger zone 17|3|96,49,102,82
28418|/ Gauss-Kruger zone 18|3|102,49,108,80
28419|/ Gauss-Kruger zone 19|3|108,49,114,77
28420|/ Gauss-Kruger zone 20|3|114,49,120,76
28421|/ Gauss-Kruger zone 21|3|120,51,126,74
28422|/ Gauss-Kruger zone 22|3|126,42,132,74
28423|/ Gauss-Kruger zone 23|3|132,42,138,77
28424|/ Gauss-Kruger zone 24|3|138,45,144,77
28425|/ Gauss-Kruger zone 25|3|144,43,150,77
28426|/ Gauss-Kruger zone 26|3|150,45,156,77
28427|/ Gauss-Kruger zone 27|3|156,50,162,78
28428|/ Gauss-Kruger zone 28|3|162,54,168,71
28429|/ Gauss-Kruger zone 29|3|168,54,174,71
28430|/ Gauss-Kruger zone 30|3|174,61,180,72
28431|/ Gauss-Kruger zone 31|3|-180,64,-174,72
28432|/ Gauss-Kruger zone 32|3|-174,64,-168,68
28462|/ Gauss-Kruger 2N|3|9,50,12,55
28463|/ Gauss-Kruger 3N|3|12,45,18,55
28464|/ Gauss-Kruger 4N|3|19,47,24,60
28465|/ Gauss-Kruger 5N|3|24,45,31,70
28466|/ Gauss-Kruger 6N|3|30,44,36,71
28467|/ Gauss-Kruger 7N|3|36,41,42,70
28468|/ Gauss-Kruger 8N|3|42,38,49,81
28469|/ Gauss-Kruger 9N|3|48,37,54,82
28470|/ Gauss-Kruger 10N|3|54,37,60,82
28471|/ Gauss-Kruger 11N|3|60,35,66,82
28472|/ Gauss-Kruger 12N|3|66,36,72,78
28473|/ Gauss-Kruger 13N|3|72,36,78,80
28474|/ Gauss-Kruger 14N|3|78,41,85,82
28475|/ Gauss-Kruger 15N|3|84,46,90,82
28476|/ Gauss-Kruger 16N|3|90,49,96,82
28477|/ Gauss-Kruger 17N|3|96,49,102,82
28478|/ Gauss-Kruger 18N|3|102,49,108,80
28479|/ Gauss-Kruger 19N|3|108,49,114,77
28480|/ Gauss-Kruger 20N|3|114,49,120,76
28481|/ Gauss-Kruger 21N|3|120,51,126,74
28482|/ Gauss-Kruger 22N|3|126,42,132,74
28483|/ Gauss-Kruger 23N|3|132,42,138,77
28484|/ Gauss-Kruger 24N|3|138,45,144,77
28485|/ Gauss-Kruger 25N|3|144,43,150,77
28486|/ Gauss-Kruger 26N|3|150,45,156,77
28487|/ Gauss-Kruger 27N|3|156,50,162,78
28488|/ Gauss-Kruger 28N|3|162,54,168,71
28489|/ Gauss-Kruger 29N|3|168,54,174,71
28490|/ Gauss-Kruger 30N|3|174,61,180,72
28491|/ Gauss-Kruger 31N|3|-180,64,-174,72
28492|/ Gauss-Kruger 32N|3|-174,64,-168,68
28600|/ Qatar National Grid|0|50,24,52,27
28991|/ RD Old|1|3,50,8,54
28992|/ RD New|1|3,50,8,54
29100|/ Brazil Polyconic|1|-75,-36,-25,8
29101|/ Brazil Polyconic|1|-75,-36,-25,8
29122|/ UTM zone 22N|0|-54,1,-46,6
29168|/ UTM zone 18N|0|-78,0,-72,13
29169|/ UTM zone 19N|0|-72,0,-66,13
29170|/ UTM zone 20N|0|-66,0,-59,12
29171|/ UTM zone 21N|0|-60,1,-54,9
29172|/ UTM zone 22N|0|-54,1,-46,6
29181|/ UTM zone 21S|0|-60,-39,-53,5
29182|/ UTM zone 22S|0|-54,-36,-47,8
29183|/ UTM zone 23S|0|-48,-27,-42,0
29184|/ UTM zone 24S|0|-42,-23,-36,-2
29185|/ UTM zone 25S|0|-36,-11,-30,-5
29187|/ UTM zone 17S|0|-82,-11,-78,0
29188|/ UTM zone 18S|0|-78,-45,-71,0
29189|/ UTM zone 19S|0|-72,-45,-65,3
29190|/ UTM zone 20S|0|-66,-45,-59,6
29191|/ UTM zone 21S|0|-60,-39,-53,5
29192|/ UTM zone 22S|0|-54,-36,-47,8
29193|/ UTM zone 23S|0|-48,-34,-42,6
29194|/ UTM zone 24S|0|-42,-27,-36,1
29195|/ UTM zone 25S|0|-36,-24,-29,5
29220|/ UTM zone 20S|0|-62,-53,-59,-50
29221|/ UTM zone 21S|0|-60,-53,-57,-51
29333|/ UTM zone 33S|0|8,-31,17,-17
29371|/ Lo22/11|70|11,-19,12,-17
29373|/ Lo22/13|70|12,-22,15,-16
29375|/ Lo22/15|70|14,-29,16,-17
29377|/ Lo22/17|70|15,-29,19,-17
29379|/ Lo22/19|70|18,-29,20,-17
29381|/ Lo22/21|70|19,-23,22,-17
29383|/ Lo22/23|70|21,-19,24,-17
29385|/ Lo22/25|70|24,-19,26,-17
29700|/ Laborde Grid|1|43,-26,51,-11
29701|/ Laborde Grid|3|43,-26,51,-11
29702|/ Laborde Grid approximation|3|43,-26,51,-11
29738|/ UTM zone 38S|0|42,-27,48,-13
29739|/ UTM zone 39S|0|48,-25,52,-11
29849|/ UTM zone 49N|0|109,0,114,8
29850|/ UTM zone 50N|0|114,1,120,8
29871|/ RSO Borneo (ch)|71|109,0,120,8
29872|/ RSO Borneo (ftSe)|72|109,0,120,8
29873|/ RSO Borneo (m)|0|109,0,120,8
29874|/ RSO Sarawak LSD (m)|0|109,0,116,6
29900|/ Irish National Grid|0|-11,51,-5,56
29901|/ Irish National Grid|0|-9,53,-5,56
29902|/ Irish Grid|0|-11,51,-5,56
29903|/ Irish Grid|0|-11,51,-5,56
30161|/ Japan Plane Rectangular CS I|3|128,26,131,35
30162|/ Japan Plane Rectangular CS II|3|129,30,133,34
30163|/ Japan Plane Rectangular CS III|3|130,33,134,37
30164|/ Japan Plane Rectangular CS IV|3|131,32,135,35
30165|/ Japan Plane Rectangular CS V|3|133,34,136,36
30166|/ Japan Plane Rectangular CS VI|3|134,33,137,37
30167|/ Japan Plane Rectangular CS VII|3|136,34,138,38
30168|/ Japan Plane Rectangular CS VIII|3|137,34,140,39
30169|/ Japan Plane Rectangular CS IX|3|138,29,142,38
30170|/ Japan Plane Rectangular CS X|3|139,37,143,42
30171|/ Japan Plane Rectangular CS XI|3|139,41,142,44
30172|/ Japan Plane Rectangular CS XII|3|140,42,144,46
30173|/ Japan Plane Rectangular CS XIII|3|142,41,146,45
30174|/ Japan Plane Rectangular CS XIV|3|141,24,143,28
30175|/ Japan Plane Rectangular CS XV|3|126,26,129,27
30176|/ Japan Plane Rectangular CS XVI|3|122,23,126,25
30177|/ Japan Plane Rectangular CS XVII|3|131,24,132,27
30178|/ Japan Plane Rectangular CS XVIII|3|136,20,137,21
30179|/ Japan Plane Rectangular CS XIX|3|153,24,155,25
30200|/ Trinidad Grid|6|-63,9,-60,12
30339|/ UTM zone 39N|0|51,22,55,25
30340|/ UTM zone 40N|0|53,22,57,26
30491|/ Nord Algerie (ancienne)|1|-3,34,9,38
30492|/ Sud Algerie (ancienne)|1|-3,31,10,35
30493|/ Nord Algerie (ancienne)|1|-3,34,9,38
30494|/ Sud Algerie (ancienne)|1|-3,31,10,35
30729|/ UTM zone 29N|0|-9,25,-6,30
30730|/ UTM zone 30N|0|-6,21,0,38
30731|/ UTM zone 31N|0|0,18,7,39
30732|/ UTM zone 32N|0|6,19,12,39
30791|/ Nord Algerie|1|-3,34,9,38
30792|/ Sud Algerie|1|-4,31,10,35
30800|RT38 2.5 gon W|3|10,54,25,70
31028|/ UTM zone 28N|0|-21,10,-11,17
31121|/ UTM zone 21N|0|-59,1,-52,10
31154|/ TM 54 NW|0|-58,5,-52,10
31170|/ Suriname Old TM|0|-59,1,-53,7
31171|/ Suriname TM|0|-59,1,-53,7
31251|/ Austria GK West Zone|3|9,46,12,48
31252|/ Austria GK Central Zone|3|11,46,15,49
31253|/ Austria GK East Zone|3|14,46,18,50
31254|/ Austria GK West|3|9,46,12,48
31255|/ Austria GK Central|3|11,46,15,49
31256|/ Austria GK East|3|14,46,18,50
31257|/ Austria GK M28|3|9,46,12,48
31258|/ Austria GK M31|3|11,46,15,49
31259|/ Austria GK M34|3|14,46,18,50
31265|/ 3-degree Gauss zone 5|1|13,42,17,47
31266|/ 3-degree Gauss zone 6|1|16,41,20,47
31267|/ 3-degree Gauss zone 7|1|19,41,23,47
31268|/ 3-degree Gauss zone 8|1|22,41,24,45
31275|/ Balkans zone 5|3|13,42,17,47
31276|/ Balkans zone 6|3|16,41,20,47
31277|/ Balkans zone 7|3|19,41,23,47
31278|/ Balkans zone 8|3|22,41,24,45
31279|/ Balkans zone 8|3|22,41,24,45
31281|/ Austria West Zone|3|9,46,12,48
31282|/ Austria Central Zone|3|11,46,15,49
31283|/ Austria East Zone|3|14,46,18,50
31284|/ Austria M28|3|9,46,12,48
31285|/ Austria M31|3|11,46,15,49
31286|/ Austria M34|3|14,46,18,50
31287|/ Austria Lambert|3|9,46,18,50
31288|/ Austria zone M28|3|9,46,12,48
31289|/ Austria zone M31|3|11,46,15,49
31290|/ Austria zone M34|3|14,46,18,50
31291|/ Austria West Zone|1|9,46,12,48
31292|/ Austria Central Zone|1|14,46,18,50
31293|/ Austria East Zone|1|11,46,15,49
31294|/ M28|1|9,46,12,48
31295|/ M31|1|11,46,15,49
31296|/ M34|1|14,46,18,50
31297|/ Austria Lambert|1|9,46,18,50
31300|/ Belge Lambert 72|1|2,49,7,52
31370|/ Belgian Lambert 72|1|2,49,7,52
31462|/ 3-degree Gauss zone 2|1|5,49,8,54
31463|/ 3-degree Gauss zone 3|1|7,47,11,56
31464|/ 3-degree Gauss zone 4|1|10,47,14,55
31465|/ 3-degree Gauss zone 5|1|13,48,14,49
31466|/ 3-degree Gauss-Kruger zone 2|3|5,49,8,54
31467|/ 3-degree Gauss-Kruger zone 3|3|7,47,11,56
31468|/ 3-degree Gauss-Kruger zone 4|3|10,47,14,55
31469|/ 3-degree Gauss-Kruger zone 5|3|13,48,14,49
31528|/ UTM zone 28N|0|-16,9,-12,13
31529|/ UTM zone 29N|0|-12,7,-7,13
31600|/ Stereo 33|1|20,43,30,49
31700|Dealul Piscului 1970/ Stereo 70|3|20,43,32,49
31838|/ UTM zone 38N|0|46,28,48,31
31839|/ UTM zone 39N|0|48,28,49,31
31900|/ KTM|0|47,29,49,30
31901|/ KTM|0|47,29,49,30
31965|/ UTM zone 11N|0|-120,15,-114,33
31966|/ UTM zone 12N|0|-114,15,-108,33
31967|/ UTM zone 13N|0|-108,14,-102,32
31968|/ UTM zone 14N|0|-103,12,-96,30
31969|/ UTM zone 15N|0|-96,0,-90,26
31970|/ UTM zone 16N|0|-90,0,-83,26
31971|/ UTM zone 17N|0|-84,0,-78,20
31972|/ UTM zone 18N|0|-78,0,-72,16
31973|/ UTM zone 19N|0|-72,0,-66,16
31974|/ UTM zone 20N|0|-66,0,-59,17
31975|/ UTM zone 21N|0|-60,1,-54,13
31976|/ UTM zone 22N|0|-54,0,-47,10
31977|/ UTM zone 17S|0|-84,-57,-78,0
31978|/ UTM zone 18S|0|-78,-60,-71,0
31979|/ UTM zone 19S|0|-72,-60,-66,3
31980|/ UTM zone 20S|0|-66,-59,-60,6
31981|/ UTM zone 21S|0|-60,-45,-54,5
31982|/ UTM zone 22S|0|-54,-55,-47,8
31983|/ UTM zone 23S|0|-48,-34,-42,6
31984|/ UTM zone 24S|0|-42,-27,-36,1
31985|/ UTM zone 25S|0|-36,-24,-29,5
31986|/ UTM zone 17N|0|-84,0,-78,16
31987|/ UTM zone 18N|0|-78,0,-72,16
31988|/ UTM zone 19N|0|-72,0,-66,16
31989|/ UTM zone 20N|0|-66,0,-60,17
31990|/ UTM zone 21N|0|-60,0,-54,11
31991|/ UTM zone 22N|0|-54,0,-48,10
31992|/ UTM zone 17S|0|-84,-57,-75,2
31993|/ UTM zone 18S|0|-78,-60,-71,0
31994|/ UTM zone 19S|0|-72,-60,-66,0
31995|/ UTM zone 20S|0|-66,-59,-60,0
31996|/ UTM zone 21S|0|-60,-45,-54,0
31997|/ UTM zone 22S|0|-54,-40,-48,0
31998|/ UTM zone 23S|0|-48,-34,-42,0
31999|/ UTM zone 24S|0|-42,-27,-36,0
32000|/ UTM zone 25S|0|-36,-21,-30,0
32001|/ Montana North|10|-117,47,-104,50
32002|/ Montana Central|10|-117,46,-104,49
32003|/ Montana South|10|-115,44,-104,47
32005|/ Nebraska North|10|-105,41,-96,44
32006|/ Nebraska South|10|-105,39,-95,43
32007|/ Nevada East|10|-118,34,-114,42
32008|/ Nevada Central|10|-119,36,-114,41
32009|/ Nevada West|10|-120,36,-116,42
32010|/ New Hampshire|10|-73,42,-70,46
32011|/ New Jersey|10|-76,38,-73,42
32012|/ New Mexico East|10|-106,32,-102,37
32013|/ New Mexico Central|10|-108,31,-104,37
32014|/ New Mexico West|10|-110,31,-106,37
32015|/ New York East|10|-76,40,-73,46
32016|/ New York Central|10|-78,41,-75,45
32017|/ New York West|10|-80,41,-77,44
32018|/ New York Long Island|10|-75,40,-71,42
32019|/ North Carolina|10|-85,33,-75,37
32020|/ North Dakota North|10|-105,47,-96,50
32021|/ North Dakota South|10|-105,45,-96,48
32022|/ Ohio North|10|-85,40,-80,43
32023|/ Ohio South|10|-85,38,-80,41
32024|/ Oklahoma North|10|-103,35,-94,38
32025|/ Oklahoma South|10|-100,33,-94,36
32026|/ Oregon North|10|-125,43,-116,47
32027|/ Oregon South|10|-125,41,-116,45
32028|/ Pennsylvania North|10|-81,40,-74,43
32029|/ Pennsylvania South|10|-81,39,-74,42
32030|/ Rhode Island|10|-72,41,-71,43
32031|/ South Carolina North|10|-84,33,-78,36
32033|/ South Carolina South|10|-83,32,-78,34
32034|/ South Dakota North|10|-105,44,-96,46
32035|/ South Dakota South|10|-105,42,-96,45
32036|/ Tennessee|10|-91,34,-81,37
32037|/ Texas North|10|-104,34,-99,37
32038|/ Texas North Central|10|-104,31,-94,35
32039|/ Texas Central|10|-107,29,-93,33
32040|/ Texas South Central|10|-105,27,-93,31
32041|/ Texas South|10|-101,25,-95,29
32042|/ Utah North|10|-115,40,-109,43
32043|/ Utah Central|10|-115,38,-109,42
32044|/ Utah South|10|-115,36,-109,39
32045|/ Vermont|10|-74,42,-71,46
32046|/ Virginia North|10|-81,37,-76,40
32047|/ Virginia South|10|-84,36,-75,39
32048|/ Washington North|10|-125,47,-117,50
32049|/ Washington South|10|-125,45,-116,48
32050|/ West Virginia North|10|-82,38,-77,41
32051|/ West Virginia South|10|-83,37,-79,40
32052|/ Wisconsin North|10|-93,45,-88,48
32053|/ Wisconsin Central|10|-93,43,-86,46
32054|/ Wisconsin South|10|-92,42,-86,45
32055|/ Wyoming East|10|-107,40,-104,46
32056|/ Wyoming East Central|10|-109,40,-106,46
32057|/ Wyoming West Central|10|-112,40,-107,46
32058|/ Wyoming West|10|-112,40,-109,45
32061|/ Guatemala Norte|1|-92,15,-88,18
32062|/ Guatemala Sur|1|-93,13,-88,16
32064|/ BLM 14N (ftUS)|10|-102,25,-95,50
32065|/ BLM 15N (ftUS)|10|-97,25,-89,50
32066|/ BLM 16N (ftUS)|10|-91,23,-83,49
32067|/ BLM 17N (ftUS)|10|-85,23,-77,47
32074|/ BLM 14N (feet)|10|-98,25,-95,29
32075|/ BLM 15N (feet)|10|-96,25,-89,30
32076|/ BLM 16N (feet)|10|-91,23,-83,31
32077|/ BLM 17N (feet)|10|-85,23,-81,30
32081|/ MTM zone 1|0|-55,46,-52,50
32082|/ MTM zone 2|0|-58,46,-54,55
32083|/ MTM zone 3|0|-60,47,-57,51
32084|/ MTM zone 4|0|-63,52,-60,59
32085|/ MTM zone 5|0|-66,51,-63,61
32086|/ MTM zone 6|0|-68,52,-66,56
32098|/ Quebec Lambert|1|-80,44,-57,63
32099|/ Louisiana Offshore|10|-94,25,-86,30
32100|/ Montana|1|-117,44,-104,50
32104|/ Nebraska|1|-105,39,-95,44
32107|/ Nevada East|1|-118,34,-114,42
32108|/ Nevada Central|1|-119,36,-114,41
32109|/ Nevada West|1|-120,36,-116,42
32110|/ New Hampshire|1|-73,42,-70,46
32111|/ New Jersey|1|-76,38,-73,42
32112|/ New Mexico East|1|-106,32,-102,37
32113|/ New Mexico Central|1|-108,31,-104,37
32114|/ New Mexico West|1|-110,31,-106,37
32115|/ New York East|1|-76,40,-73,46
32116|/ New York Central|1|-78,41,-75,45
32117|/ New York West|1|-80,41,-77,44
32118|/ New York Long Island|1|-75,40,-71,42
32119|/ North Carolina|1|-85,33,-75,37
32120|/ North Dakota North|1|-105,47,-96,50
32121|/ North Dakota South|1|-105,45,-96,48
32122|/ Ohio North|1|-85,40,-80,43
32123|/ Ohio South|1|-85,38,-80,41
32124|/ Oklahoma North|1|-103,35,-94,38
32125|/ Oklahoma South|1|-100,33,-94,36
32126|/ Oregon North|1|-125,43,-116,47
32127|/ Oregon South|1|-125,41,-116,45
32128|/ Pennsylvania North|1|-81,40,-74,43
32129|/ Pennsylvania South|1|-81,39,-74,42
32130|/ Rhode Island|1|-72,41,-71,43
32133|/ South Carolina|1|-84,32,-78,36
32134|/ South Dakota North|1|-105,44,-96,46
32135|/ South Dakota South|1|-105,42,-96,45
32136|/ Tennessee|1|-91,34,-81,37
32137|/ Texas North|1|-104,34,-99,37
32138|/ Texas North Central|1|-104,31,-94,35
32139|/ Texas Central|1|-107,29,-93,33
32140|/ Texas South Central|1|-105,27,-93,31
32141|/ Texas South|1|-101,25,-96,29
32142|/ Utah North|1|-115,40,-109,43
32143|/ Utah Central|1|-115,38,-109,42
32144|/ Utah South|1|-115,36,-109,39
32145|/ Vermont|1|-74,42,-71,46
32146|/ Virginia North|1|-81,37,-76,40
32147|/ Virginia South|1|-84,36,-75,39
32148|/ Washington North|1|-125,47,-117,50
32149|/ Washington South|1|-125,45,-116,48
32150|/ West Virginia North|1|-82,38,-77,41
32151|/ West Virginia South|1|-83,37,-79,40
32152|/ Wisconsin North|1|-93,45,-88,48
32153|/ Wisconsin Central|1|-93,43,-86,46
32154|/ Wisconsin South|1|-92,42,-86,45
32155|/ Wyoming East|1|-107,40,-104,46
32156|/ Wyoming East Central|1|-109,40,-106,46
32157|/ Wyoming West Central|1|-112,40,-107,46
32158|/ Wyoming West|1|-112,40,-109,45
32159|/ Wyoming Lambert|1|-112,40,-104,46
32161|/ Puerto Rico & Virgin Is.|1|-69,14,-63,22
32164|/ BLM 14N (ftUS)|10|-102,25,-95,50
32165|/ BLM 15N (ftUS)|10|-97,25,-89,50
32166|/ BLM 16N (ftUS)|10|-91,23,-83,49
32167|/ BLM 17N (ftUS)|10|-85,23,-77,47
32180|/ SCoPQ zone 2|1|-57,46,-54,54
32181|/ MTM zone 1|9|-55,46,-52,50
32182|/ MTM zone 2|9|-58,46,-54,55
32183|/ MTM zone 3|9|-60,47,-57,56
32184|/ MTM zone 4|9|-63,47,-60,59
32185|/ MTM zone 5|9|-66,47,-63,61
32186|/ MTM zone 6|9|-69,47,-66,59
32187|/ MTM zone 7|9|-72,45,-69,62
32188|/ MTM zone 8|9|-75,44,-72,63
32189|/ MTM zone 9|9|-78,43,-75,63
32190|/ MTM zone 10|9|-81,42,-78,63
32191|/ MTM zone 11|0|-84,41,-81,46
32192|/ MTM zone 12|0|-83,46,-79,56
32193|/ MTM zone 13|0|-86,46,-82,56
32194|/ MTM zone 14|0|-89,47,-85,57
32195|/ MTM zone 15|0|-92,47,-88,57
32196|/ MTM zone 16|0|-95,48,-91,56
32197|/ MTM zone 17|0|-96,48,-94,54
32198|/ Quebec Lambert|1|-80,44,-57,63
32199|/ Louisiana Offshore|1|-94,25,-86,30
32201|/ UTM zone 1N|0|-180,0,-174,84
32202|/ UTM zone 2N|0|-174,0,-168,84
32203|/ UTM zone 3N|0|-168,0,-162,84
32204|/ UTM zone 4N|0|-162,0,-156,84
32205|/ UTM zone 5N|0|-156,0,-150,84
32206|/ UTM zone 6N|0|-150,0,-144,84
32207|/ UTM zone 7N|0|-144,0,-138,84
32208|/ UTM zone 8N|0|-138,0,-132,84
32209|/ UTM zone 9N|0|-132,0,-126,84
32210|/ UTM zone 10N|0|-126,0,-120,84
32211|/ UTM zone 11N|0|-120,0,-114,84
32212|/ UTM zone 12N|0|-114,0,-108,84
32213|/ UTM zone 13N|0|-108,0,-102,84
32214|/ UTM zone 14N|0|-102,0,-96,84
32215|/ UTM zone 15N|0|-96,0,-90,84
32216|/ UTM zone 16N|0|-90,0,-84,84
32217|/ UTM zone 17N|0|-84,0,-78,84
32218|/ UTM zone 18N|0|-78,0,-72,84
32219|/ UTM zone 19N|0|-72,0,-66,84
32220|/ UTM zone 20N|0|-66,0,-60,84
32221|/ UTM zone 21N|0|-60,0,-54,84
32222|/ UTM zone 22N|0|-54,0,-48,84
32223|/ UTM zone 23N|0|-48,0,-42,84
32224|/ UTM zone 24N|0|-42,0,-36,84
32225|/ UTM zone 25N|0|-36,0,-30,84
32226|/ UTM zone 26N|0|-30,0,-24,84
32227|/ UTM zone 27N|0|-24,0,-18,84
32228|/ UTM zone 28N|0|-18,0,-12,84
32229|/ UTM zone 29N|0|-12,0,-6,84
32230|/ UTM zone 30N|0|-6,0,0,84
32231|/ UTM zone 31N|0|0,0,6,84
32232|/ UTM zone 32N|0|6,0,12,84
32233|/ UTM zone 33N|0|12,0,18,84
32234|/ UTM zone 34N|0|18,0,24,84
32235|/ UTM zone 35N|0|24,0,30,84
32236|/ UTM zone 36N|0|30,0,36,84
32237|/ UTM zone 37N|0|36,0,42,84
32238|/ UTM zone 38N|0|42,0,48,84
32239|/ UTM zone 39N|0|48,0,54,84
32240|/ UTM zone 40N|0|54,0,60,84
32241|/ UTM zone 41N|0|60,0,66,84
32242|/ UTM zone 42N|0|66,0,72,84
32243|/ UTM zone 43N|0|72,0,78,84
32244|/ UTM zone 44N|0|78,0,84,84
32245|/ UTM zone 45N|0|84,0,90,84
32246|/ UTM zone 46N|0|90,0,96,84
32247|/ UTM zone 47N|0|96,0,102,84
32248|/ UTM zone 48N|0|102,0,108,84
32249|/ UTM zone 49N|0|108,0,114,84
32250|/ UTM zone 50N|0|114,0,120,84
32251|/ UTM zone 51N|0|120,0,126,84
32252|/ UTM zone 52N|0|126,0,132,84
32253|/ UTM zone 53N|0|132,0,138,84
32254|/ UTM zone 54N|0|138,0,144,84
32255|/ UTM zone 55N|0|144,0,150,84
32256|/ UTM zone 56N|0|150,0,156,84
32257|/ UTM zone 57N|0|156,0,162,84
32258|/ UTM zone 58N|0|162,0,168,84
32259|/ UTM zone 59N|0|168,0,174,84
32260|/ UTM zone 60N|0|174,0,180,84
32301|/ UTM zone 1S|0|-180,-80,-174,0
32302|/ UTM zone 2S|0|-174,-80,-168,0
32303|/ UTM zone 3S|0|-168,-80,-162,0
32304|/ UTM zone 4S|0|-162,-80,-156,0
32305|/ UTM zone 5S|0|-156,-80,-150,0
32306|/ UTM zone 6S|0|-150,-80,-144,0
32307|/ UTM zone 7S|0|-144,-80,-138,0
32308|/ UTM zone 8S|0|-138,-80,-132,0
32309|/ UTM zone 9S|0|-132,-80,-126,0
32310|/ UTM zone 10S|0|-126,-80,-120,0
32311|/ UTM zone 11S|0|-120,-80,-114,0
32312|/ UTM zone 12S|0|-114,-80,-108,0
32313|/ UTM zone 13S|0|-108,-80,-102,0
32314|/ UTM zone 14S|0|-102,-80,-96,0
32315|/ UTM zone 15S|0|-96,-80,-90,0
32316|/ UTM zone 16S|0|-90,-80,-84,0
32317|/ UTM zone 17S|0|-84,-80,-78,0
32318|/ UTM zone 18S|0|-78,-80,-72,0
32319|/ UTM zone 19S|0|-72,-80,-66,0
32320|/ UTM zone 20S|0|-66,-80,-60,0
32321|/ UTM zone 21S|0|-60,-80,-54,0
32322|/ UTM zone 22S|0|-54,-80,-48,0
32323|/ UTM zone 23S|0|-48,-80,-42,0
32324|/ UTM zone 24S|0|-42,-80,-36,0
32325|/ UTM zone 25S|0|-36,-80,-30,0
32326|/ UTM zone 26S|0|-30,-80,-24,0
32327|/ UTM zone 27S|0|-24,-80,-18,0
32328|/ UTM zone 28S|0|-18,-80,-12,0
32329|/ UTM zone 29S|0|-12,-80,-6,0
32330|/ UTM zone 30S|0|-6,-80,0,0
32331|/ UTM zone 31S|0|0,-80,6,0
32332|/ UTM zone 32S|0|6,-80,12,0
32333|/ UTM zone 33S|0|12,-80,18,0
32334|/ UTM zone 34S|0|18,-80,24,0
32335|/ UTM zone 35S|0|24,-80,30,0
32336|/ UTM zone 36S|0|30,-80,36,0
32337|/ UTM zone 37S|0|36,-80,42,0
32338|/ UTM zone 38S|0|42,-80,48,0
32339|/ UTM zone 39S|0|48,-80,54,0
32340|/ UTM zone 40S|0|54,-80,60,0
32341|/ UTM zone 41S|0|60,-80,66,0
32342|/ UTM zone 42S|0|66,-80,72,0
32343|/ UTM zone 43S|0|72,-80,78,0
32344|/ UTM zone 44S|0|78,-80,84,0
32345|/ UTM zone 45S|0|84,-80,90,0
32346|/ UTM zone 46S|0|90,-80,96,0
32347|/ UTM zone 47S|0|96,-80,102,0
32348|/ UTM zone 48S|0|102,-80,108,0
32349|/ UTM zone 49S|0|108,-80,114,0
32350|/ UTM zone 50S|0|114,-80,120,0
32351|/ UTM zone 51S|0|120,-80,126,0
32352|/ UTM zone 52S|0|126,-80,132,0
32353|/ UTM zone 53S|0|132,-80,138,0
32354|/ UTM zone 54S|0|138,-80,144,0
32355|/ UTM zone 55S|0|144,-80,150,0
32356|/ UTM zone 56S|0|150,-80,156,0
32357|/ UTM zone 57S|0|156,-80,162,0
32358|/ UTM zone 58S|0|162,-80,168,0
32359|/ UTM zone 59S|0|168,-80,174,0
32360|/ UTM zone 60S|0|174,-80,180,0
32401|/ UTM zone 1N|0|-180,0,-174,84
32402|/ UTM zone 2N|0|-174,0,-168,84
32403|/ UTM zone 3N|0|-168,0,-162,84
32404|/ UTM zone 4N|0|-162,0,-156,84
32405|/ UTM zone 5N|0|-156,0,-150,84
32406|/ UTM zone 6N|0|-150,0,-144,84
32407|/ UTM zone 7N|0|-144,0,-138,84
32408|/ UTM zone 8N|0|-138,0,-132,84
32409|/ UTM zone 9N|0|-132,0,-126,84
32410|/ UTM zone 10N|0|-126,0,-120,84
32411|/ UTM zone 11N|0|-120,0,-114,84
32412|/ UTM zone 12N|0|-114,0,-108,84
32413|/ UTM zone 13N|0|-108,0,-102,84
32414|/ UTM zone 14N|0|-102,0,-96,84
32415|/ UTM zone 15N|0|-96,0,-90,84
32416|/ UTM zone 16N|0|-90,0,-84,84
32417|/ UTM zone 17N|0|-84,0,-78,84
32418|/ UTM zone 18N|0|-78,0,-72,84
32419|/ UTM zone 19N|0|-72,0,-66,84
32420|/ UTM zone 20N|0|-66,0,-60,84
32421|/ UTM zone 21N|0|-60,0,-54,84
32422|/ UTM zone 22N|0|-54,0,-48,84
32423|/ UTM zone 23N|0|-48,0,-42,84
32424|/ UTM zone 24N|0|-42,0,-36,84
32425|/ UTM zone 25N|0|-36,0,-30,84
32426|/ UTM zone 26N|0|-30,0,-24,84
32427|/ UTM zone 27N|0|-24,0,-18,84
32428|/ UTM zone 28N|0|-18,0,-12,84
32429|/ UTM zone 29N|0|-12,0,-6,84
32430|/ UTM zone 30N|0|-6,0,0,84
32431|/ UTM zone 31N|0|0,0,6,84
32432|/ UTM zone 32N|0|6,0,12,84
32433|/ UTM zone 33N|0|12,0,18,84
32434|/ UTM zone 34N|0|18,0,24,84
32435|/ UTM zone 35N|0|24,0,30,84
32436|/ UTM zone 36N|0|30,0,36,84
32437|/ UTM zone 37N|0|36,0,42,84
32438|/ UTM zone 38N|0|42,0,48,84
32439|/ UTM zone 39N|0|48,0,54,84
32440|/ UTM zone 40N|0|54,0,60,84
32441|/ UTM zone 41N|0|60,0,66,84
32442|/ UTM zone 42N|0|66,0,72,84
32443|/ UTM zone 43N|0|72,0,78,84
32444|/ UTM zone 44N|0|78,0,84,84
32445|/ UTM zone 45N|0|84,0,90,84
32446|/ UTM zone 46N|0|90,0,96,84
32447|/ UTM zone 47N|0|96,0,102,84
32448|/ UTM zone 48N|0|102,0,108,84
32449|/ UTM zone 49N|0|108,0,114,84
32450|/ UTM zone 50N|0|114,0,120,84
32451|/ UTM zone 51N|0|120,0,126,84
32452|/ UTM zone 52N|0|126,0,132,84
32453|/ UTM zone 53N|0|132,0,138,84
32454|/ UTM zone 54N|0|138,0,144,84
32455|/ UTM zone 55N|0|144,0,150,84
32456|/ UTM zone 56N|0|150,0,156,84
32457|/ UTM zone 57N|0|156,0,162,84
32458|/ UTM zone 58N|0|162,0,168,84
32459|/ UTM zone 59N|0|168,0,174,84
32460|/ UTM zone 60N|0|174,0,180,84
32501|/ UTM zone 1S|0|-180,-80,-174,0
32502|/ UTM zone 2S|0|-174,-80,-168,0
32503|/ UTM zone 3S|0|-168,-80,-162,0
32504|/ UTM zone 4S|0|-162,-80,-156,0
32505|/ UTM zone 5S|0|-156,-80,-150,0
32506|/ UTM zone 6S|0|-150,-80,-144,0
32507|/ UTM zone 7S|0|-144,-80,-138,0
32508|/ UTM zone 8S|0|-138,-80,-132,0
32509|/ UTM zone 9S|0|-132,-80,-126,0
32510|/ UTM zone 10S|0|-126,-80,-120,0
32511|/ UTM zone 11S|0|-120,-80,-114,0
32512|/ UTM zone 12S|0|-114,-80,-108,0
32513|/ UTM zone 13S|0|-108,-80,-102,0
32514|/ UTM zone 14S|0|-102,-80,-96,0
32515|/ UTM zone 15S|0|-96,-80,-90,0
32516|/ UTM zone 16S|0|-90,-80,-84,0
32517|/ UTM zone 17S|0|-84,-80,-78,0
32518|/ UTM zone 18S|0|-78,-80,-72,0
32519|/ UTM zone 19S|0|-72,-80,-66,0
32520|/ UTM zone 20S|0|-66,-80,-60,0
32521|/ UTM zone 21S|0|-60,-80,-54,0
32522|/ UTM zone 22S|0|-54,-80,-48,0
32523|/ UTM zone 23S|0|-48,-80,-42,0
32524|/ UTM zone 24S|0|-42,-80,-36,0
32525|/ UTM zone 25S|0|-36,-80,-30,0
32526|/ UTM zone 26S|0|-30,-80,-24,0
32527|/ UTM zone 27S|0|-24,-80,-18,0
32528|/ UTM zone 28S|0|-18,-80,-12,0
32529|/ UTM zone 29S|0|-12,-80,-6,0
32530|/ UTM zone 30S|0|-6,-80,0,0
32531|/ UTM zone 31S|0|0,-80,6,0
32532|/ UTM zone 32S|0|6,-80,12,0
32533|/ UTM zone 33S|0|12,-80,18,0
32534|/ UTM zone 34S|0|18,-80,24,0
32535|/ UTM zone 35S|0|24,-80,30,0
32536|/ UTM zone 36S|0|30,-80,36,0
32537|/ UTM zone 37S|0|36,-80,42,0
32538|/ UTM zone 38S|0|42,-80,48,0
32539|/ UTM zone 39S|0|48,-80,54,0
32540|/ UTM zone 40S|0|54,-80,60,0
32541|/ UTM zone 41S|0|60,-80,66,0
32542|/ UTM zone 42S|0|66,-80,72,0
32543|/ UTM zone 43S|0|72,-80,78,0
32544|/ UTM zone 44S|0|78,-80,84,0
32545|/ UTM zone 45S|0|84,-80,90,0
32546|/ UTM zone 46S|0|90,-80,96,0
32547|/ UTM zone 47S|0|96,-80,102,0
32548|/ UTM zone 48S|0|102,-80,108,0
32549|/ UTM zone 49S|0|108,-80,114,0
32550|/ UTM zone 50S|0|114,-80,120,0
32551|/ UTM zone 51S|0|120,-80,126,0
32552|/ UTM zone 52S|0|126,-80,132,0
32553|/ UTM zone 53S|0|132,-80,138,0
32554|/ UTM zone 54S|0|138,-80,144,0
32555|/ UTM zone 55S|0|144,-80,150,0
32556|/ UTM zone 56S|0|150,-80,156,0
32557|/ UTM zone 57S|0|156,-80,162,0
32558|/ UTM zone 58S|0|162,-80,168,0
32559|/ UTM zone 59S|0|168,-80,174,0
32560|/ UTM zone 60S|0|174,-80,180,0
32601|/ UTM zone 1N|0|-180,0,-174,84
32602|/ UTM zone 2N|0|-174,0,-168,84
32603|/ UTM zone 3N|0|-168,0,-162,84
32604|/ UTM zone 4N|0|-162,0,-156,84
32605|/ UTM zone 5N|0|-156,0,-150,84
32606|/ UTM zone 6N|0|-150,0,-144,84
32607|/ UTM zone 7N|0|-144,0,-138,84
32608|/ UTM zone 8N|0|-138,0,-132,84
32609|/ UTM zone 9N|0|-132,0,-126,84
32610|/ UTM zone 10N|0|-126,0,-120,84
32611|/ UTM zone 11N|0|-120,0,-114,84
32612|/ UTM zone 12N|0|-114,0,-108,84
32613|/ UTM zone 13N|0|-108,0,-102,84
32614|/ UTM zone 14N|0|-102,0,-96,84
32615|/ UTM zone 15N|0|-96,0,-90,84
32616|/ UTM zone 16N|0|-90,0,-84,84
32617|/ UTM zone 17N|0|-84,0,-78,84
32618|/ UTM zone 18N|0|-78,0,-72,84
32619|/ UTM zone 19N|0|-72,0,-66,84
32620|/ UTM zone 20N|0|-66,0,-60,84
32621|/ UTM zone 21N|0|-60,0,-54,84
32622|/ UTM zone 22N|0|-54,0,-48,84
32623|/ UTM zone 23N|0|-48,0,-42,84
32624|/ UTM zone 24N|0|-42,0,-36,84
32625|/ UTM zone 25N|0|-36,0,-30,84
32626|/ UTM zone 26N|0|-30,0,-24,84
32627|/ UTM zone 27N|0|-24,0,-18,84
32628|/ UTM zone 28N|0|-18,0,-12,84
32629|/ UTM zone 29N|0|-13,0,-6,85
32630|/ UTM zone 30N|0|-6,0,0,84
32631|/ UTM zone 31N|0|0,0,6,84
32632|/ UTM zone 32N|0|6,0,12,84
32633|/ UTM zone 33N|0|12,0,18,84
32634|/ UTM zone 34N|0|18,0,24,84
32635|/ UTM zone 35N|0|24,0,30,84
32636|/ UTM zone 36N|0|30,0,36,84
32637|/ UTM zone 37N|0|36,0,42,84
32638|/ UTM zone 38N|0|42,0,48,84
32639|/ UTM zone 39N|0|48,0,54,84
32640|/ UTM zone 40N|0|54,0,60,84
32641|/ UTM zone 41N|0|60,0,66,84
32642|/ UTM zone 42N|0|66,0,72,84
32643|/ UTM zone 43N|0|72,0,78,84
32644|/ UTM zone 44N|0|78,0,84,84
32645|/ UTM zone 45N|0|84,0,90,84
32646|/ UTM zone 46N|0|90,0,96,84
32647|/ UTM zone 47N|0|96,0,102,84
32648|/ UTM zone 48N|0|102,0,108,84
32649|/ UTM zone 49N|0|108,0,114,84
32650|/ UTM zone 50N|0|114,0,120,84
32651|/ UTM zone 51N|0|120,0,126,84
32652|/ UTM zone 52N|0|126,0,132,84
32653|/ UTM zone 53N|0|132,0,138,84
32654|/ UTM zone 54N|0|138,0,144,84
32655|/ UTM zone 55N|0|144,0,150,84
32656|/ UTM zone 56N|0|150,0,156,84
32657|/ UTM zone 57N|0|156,0,162,84
32658|/ UTM zone 58N|0|162,0,168,84
32659|/ UTM zone 59N|0|168,0,174,84
32660|/ UTM zone 60N|0|174,0,180,84
32661|/ UPS North (N,E)|73|-180,60,180,90
32662|/ Plate Carree|1|-180,-90,180,90
32663|/ World Equidistant Cylindrical|1|-180,-90,180,90
32664|/ BLM 14N (ftUS)|10|-98,25,-95,29
32665|/ BLM 15N (ftUS)|10|-96,25,-89,30
32666|/ BLM 16N (ftUS)|10|-91,23,-83,31
32667|/ BLM 17N (ftUS)|10|-85,23,-81,30
32701|/ UTM zone 1S|0|-180,-80,-174,0
32702|/ UTM zone 2S|0|-174,-80,-168,0
32703|/ UTM zone 3S|0|-168,-80,-162,0
32704|/ UTM zone 4S|0|-162,-80,-156,0
32705|/ UTM zone 5S|0|-156,-80,-150,0
32706|/ UTM zone 6S|0|-150,-80,-144,0
32707|/ UTM zone 7S|0|-144,-80,-138,0
32708|/ UTM zone 8S|0|-138,-80,-132,0
32709|/ UTM zone 9S|0|-132,-80,-126,0
32710|/ UTM zone 10S|0|-126,-80,-120,0
32711|/ UTM zone 11S|0|-120,-80,-114,0
32712|/ UTM zone 12S|0|-114,-80,-108,0
32713|/ UTM zone 13S|0|-108,-80,-102,0
32714|/ UTM zone 14S|0|-102,-80,-96,0
32715|/ UTM zone 15S|0|-96,-80,-90,0
32716|/ UTM zone 16S|0|-90,-80,-84,0
32717|/ UTM zone 17S|0|-84,-80,-78,0
32718|/ UTM zone 18S|0|-78,-80,-72,0
32719|/ UTM zone 19S|0|-72,-80,-66,0
32720|/ UTM zone 20S|0|-66,-80,-60,0
32721|/ UTM zone 21S|0|-60,-80,-54,0
32722|/ UTM zone 22S|0|-54,-80,-48,0
32723|/ UTM zone 23S|0|-48,-80,-42,0
32724|/ UTM zone 24S|0|-42,-80,-36,0
32725|/ UTM zone 25S|0|-36,-80,-30,0
32726|/ UTM zone 26S|0|-30,-80,-24,0
32727|/ UTM zone 27S|0|-24,-80,-18,0
32728|/ UTM zone 28S|0|-18,-80,-12,0
32729|/ UTM zone 29S|0|-12,-80,-6,0
32730|/ UTM zone 30S|0|-6,-80,0,0
32731|/ UTM zone 31S|0|0,-80,6,0
32732|/ UTM zone 32S|0|6,-80,12,0
32733|/ UTM zone 33S|0|12,-80,18,0
32734|/ UTM zone 34S|0|18,-80,24,0
32735|/ UTM zone 35S|0|24,-80,30,0
32736|/ UTM zone 36S|0|30,-80,36,0
32737|/ UTM zone 37S|0|36,-80,42,0
32738|/ UTM zone 38S|0|42,-80,48,0
32739|/ UTM zone 39S|0|48,-80,54,0
32740|/ UTM zone 40S|0|54,-80,60,0
32741|/ UTM zone 41S|0|60,-80,66,0
32742|/ UTM zone 42S|0|66,-80,72,0
32743|/ UTM zone 43S|0|72,-80,78,0
32744|/ UTM zone 44S|0|78,-80,84,0
32745|/ UTM zone 45S|0|84,-80,90,0
32746|/ UTM zone 46S|0|90,-80,96,0
32747|/ UTM zone 47S|0|96,-80,102,0
32748|/ UTM zone 48S|0|102,-80,108,0
32749|/ UTM zone 49S|0|108,-80,114,0
32750|/ UTM zone 50S|0|114,-80,120,0
32751|/ UTM zone 51S|0|120,-80,126,0
32752|/ UTM zone 52S|0|126,-80,132,0
32753|/ UTM zone 53S|0|132,-80,138,0
32754|/ UTM zone 54S|0|138,-80,144,0
32755|/ UTM zone 55S|0|144,-80,150,0
32756|/ UTM zone 56S|0|150,-80,156,0
32757|/ UTM zone 57S|0|156,-80,162,0
32758|/ UTM zone 58S|0|162,-80,168,0
32759|/ UTM zone 59S|0|168,-80,174,0
32760|/ UTM zone 60S|0|174,-80,180,0
32761|/ UPS South (N,E)|74|-180,-90,180,-60
32766|/ TM 36 SE|0|32,-28,44,-10
`;

/** number|the axes, as PROJJSON */
export const AXES: string = `
0|[{"name":"Easting","abbreviation":"E","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","unit":"metre"}]
1|[{"name":"Easting","abbreviation":"X","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"north","unit":"metre"}]
2|[{"name":"Northing","abbreviation":"N","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"E","direction":"east","unit":"metre"}]
3|[{"name":"Northing","abbreviation":"X","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"Y","direction":"east","unit":"metre"}]
4|[{"name":"Westing","abbreviation":"Y","direction":"west","unit":"metre"},{"name":"Southing","abbreviation":"X","direction":"south","unit":"metre"}]
5|[{"name":"Southing","abbreviation":"X","direction":"south","unit":"metre"},{"name":"Westing","abbreviation":"Y","direction":"west","unit":"metre"}]
6|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Clarke's link","conversion_factor":0.201166195164}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Clarke's link","conversion_factor":0.201166195164}}]
7|[{"name":"Northing","abbreviation":"Y","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"X","direction":"east","unit":"metre"}]
8|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Gold Coast foot","conversion_factor":0.304799710181509}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Gold Coast foot","conversion_factor":0.304799710181509}}]
9|[{"name":"Easting","abbreviation":"E(X)","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"N(Y)","direction":"north","unit":"metre"}]
10|[{"name":"Easting","abbreviation":"X","direction":"east","unit":{"type":"LinearUnit","name":"US survey foot","conversion_factor":0.304800609601219}},{"name":"Northing","abbreviation":"Y","direction":"north","unit":{"type":"LinearUnit","name":"US survey foot","conversion_factor":0.304800609601219}}]
11|[{"name":"Northing","abbreviation":"x","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"y","direction":"east","unit":"metre"}]
12|[{"name":"Easting","abbreviation":"X","direction":"east","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}},{"name":"Northing","abbreviation":"Y","direction":"north","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}}]
13|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Clarke's foot","conversion_factor":0.3047972654}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Clarke's foot","conversion_factor":0.3047972654}}]
14|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":90},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":0},"unit":"metre"}]
15|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":160},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":70},"unit":"metre"}]
16|[{"name":"Northing","abbreviation":"X","direction":"north","unit":{"type":"LinearUnit","name":"link","conversion_factor":0.201168}},{"name":"Easting","abbreviation":"Y","direction":"east","unit":{"type":"LinearUnit","name":"link","conversion_factor":0.201168}}]
17|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"British chain (Sears 1922 truncated)","conversion_factor":20.116756}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"British chain (Sears 1922 truncated)","conversion_factor":20.116756}}]
18|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-75},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-165},"unit":"metre"}]
19|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-45},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-135},"unit":"metre"}]
20|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-15},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-105},"unit":"metre"}]
21|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":15},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-75},"unit":"metre"}]
22|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":45},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-45},"unit":"metre"}]
23|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":75},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-15},"unit":"metre"}]
24|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":105},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":15},"unit":"metre"}]
25|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":135},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":45},"unit":"metre"}]
26|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":165},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":75},"unit":"metre"}]
27|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-165},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":105},"unit":"metre"}]
28|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-135},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":135},"unit":"metre"}]
29|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-105},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":165},"unit":"metre"}]
30|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-60},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-150},"unit":"metre"}]
31|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":0},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-90},"unit":"metre"}]
32|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":60},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":-30},"unit":"metre"}]
33|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":120},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":30},"unit":"metre"}]
34|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":180},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":90},"unit":"metre"}]
35|[{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-120},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":150},"unit":"metre"}]
36|[{"name":"Northing","abbreviation":"none","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"none","direction":"east","unit":"metre"}]
37|[{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Clarke's foot","conversion_factor":0.3047972654}},{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Clarke's foot","conversion_factor":0.3047972654}}]
38|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":90},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":180},"unit":"metre"}]
39|[{"name":"Easting","abbreviation":"X","direction":"north","meridian":{"longitude":90},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"north","meridian":{"longitude":0},"unit":"metre"}]
40|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":45},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":135},"unit":"metre"}]
41|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":-90},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":0},"unit":"metre"}]
42|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":-60},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":30},"unit":"metre"}]
43|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":-10},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":80},"unit":"metre"}]
44|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":50},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":140},"unit":"metre"}]
45|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":100},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":-170},"unit":"metre"}]
46|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":180},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":-90},"unit":"metre"}]
47|[{"name":"Easting","abbreviation":"Y","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"X","direction":"north","unit":"metre"}]
48|[{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":"degree"},{"name":"Geodetic longitude","abbreviation":"Lon","direction":"east","unit":"degree"}]
49|[{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":"degree"},{"name":"Geodetic longitude","abbreviation":"Lon","direction":"east","unit":"degree"},{"name":"Ellipsoidal height","abbreviation":"h","direction":"up","unit":"metre"}]
50|[{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":{"type":"AngularUnit","name":"degree minute second hemisphere","conversion_factor":0.0174532925199433}},{"name":"Geodetic longitude","abbreviation":"Long","direction":"east","unit":{"type":"AngularUnit","name":"degree minute second hemisphere","conversion_factor":0.0174532925199433}}]
51|[{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":{"type":"AngularUnit","name":"degree minute second hemisphere","conversion_factor":0.0174532925199433}},{"name":"Geodetic longitude","abbreviation":"Long","direction":"east","unit":{"type":"AngularUnit","name":"degree minute second hemisphere","conversion_factor":0.0174532925199433}},{"name":"Ellipsoidal height","abbreviation":"h","direction":"up","unit":"metre"}]
52|[{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":{"type":"AngularUnit","name":"grad","conversion_factor":0.0157079632679489}},{"name":"Geodetic longitude","abbreviation":"Lon","direction":"east","unit":{"type":"AngularUnit","name":"grad","conversion_factor":0.0157079632679489}}]
53|[{"name":"Easting","abbreviation":"M","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"P","direction":"north","unit":"metre"}]
54|[{"name":"Easting","abbreviation":"E","direction":"south","meridian":{"longitude":90},"unit":"metre"},{"name":"Northing","abbreviation":"N","direction":"south","meridian":{"longitude":180},"unit":"metre"}]
55|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Clarke's yard","conversion_factor":0.9143917962}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Clarke's yard","conversion_factor":0.9143917962}}]
56|[{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":180},"unit":"metre"},{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":-90},"unit":"metre"}]
57|[{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}},{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}}]
58|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":57},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":147},"unit":"metre"}]
59|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":108},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":-162},"unit":"metre"}]
60|[{"name":"Easting","abbreviation":"X","direction":"south","meridian":{"longitude":-165},"unit":"metre"},{"name":"Northing","abbreviation":"Y","direction":"south","meridian":{"longitude":-75},"unit":"metre"}]
61|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"foot","conversion_factor":0.3048}}]
62|[{"name":"Geodetic longitude","abbreviation":"Lon","direction":"east","unit":"degree"},{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":"degree"},{"name":"Ellipsoidal height","abbreviation":"h","direction":"up","unit":"metre"}]
63|[{"name":"Geodetic longitude","abbreviation":"Lon","direction":"east","unit":"degree"},{"name":"Geodetic latitude","abbreviation":"Lat","direction":"north","unit":"degree"}]
64|[{"name":"Northing","abbreviation":"X","direction":"north","unit":"metre"},{"name":"Easting","abbreviation":"Y","direction":"east","unit":"metre"},{"name":"Ellipsoidal height","abbreviation":"h","direction":"up","unit":"metre"}]
65|[{"name":"Easting","abbreviation":"x","direction":"east","unit":"metre"},{"name":"Northing","abbreviation":"y","direction":"north","unit":"metre"}]
66|[{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"US survey foot","conversion_factor":0.304800609601219}},{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"US survey foot","conversion_factor":0.304800609601219}}]
67|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"Indian yard","conversion_factor":0.914398530744441}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"Indian yard","conversion_factor":0.914398530744441}}]
68|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"British chain (Benoit 1895 B)","conversion_factor":20.1167824943759}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"British chain (Benoit 1895 B)","conversion_factor":20.1167824943759}}]
69|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"British yard (Sears 1922)","conversion_factor":0.914398414616029}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"British yard (Sears 1922)","conversion_factor":0.914398414616029}}]
70|[{"name":"Westing","abbreviation":"Y","direction":"west","unit":{"type":"LinearUnit","name":"German legal metre","conversion_factor":1.0000135965}},{"name":"Southing","abbreviation":"X","direction":"south","unit":{"type":"LinearUnit","name":"German legal metre","conversion_factor":1.0000135965}}]
71|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"British chain (Sears 1922)","conversion_factor":20.1167651215526}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"British chain (Sears 1922)","conversion_factor":20.1167651215526}}]
72|[{"name":"Easting","abbreviation":"E","direction":"east","unit":{"type":"LinearUnit","name":"British foot (Sears 1922)","conversion_factor":0.304799471538676}},{"name":"Northing","abbreviation":"N","direction":"north","unit":{"type":"LinearUnit","name":"British foot (Sears 1922)","conversion_factor":0.304799471538676}}]
73|[{"name":"Northing","abbreviation":"N","direction":"south","meridian":{"longitude":180},"unit":"metre"},{"name":"Easting","abbreviation":"E","direction":"south","meridian":{"longitude":90},"unit":"metre"}]
74|[{"name":"Northing","abbreviation":"N","direction":"north","meridian":{"longitude":0},"unit":"metre"},{"name":"Easting","abbreviation":"E","direction":"north","meridian":{"longitude":90},"unit":"metre"}]
`;

/** geographic system|datum|its code|ellipsoid|radius|inverse flattening|prime meridian|its longitude */
export const BASES: string = `
3819|Hungarian Datum 1909|1024|Bessel 1841|6377397.155|299.1528128
3821|Taiwan Datum 1967|1025|GRS 1967 Modified|6378160|298.25
3823|Taiwan Datum 1997|1026|GRS 1980|6378137|298.257222101
3824|Taiwan Datum 1997|1026|GRS 1980|6378137|298.257222101
3888|Iraqi Geospatial Reference System|1029|GRS 1980|6378137|298.257222101
3889|Iraqi Geospatial Reference System|1029|GRS 1980|6378137|298.257222101
3906|MGI 1901|1031|Bessel 1841|6377397.155|299.1528128
4001|Not specified (based on Airy 1830 ellipsoid)|6001|Airy 1830|6377563.396|299.3249646
4002|Not specified (based on Airy Modified 1849 ellipsoid)|6002|Airy Modified 1849|6377340.189|299.3249646
4003|Not specified (based on Australian National Spheroid)|6003|Australian National Spheroid|6378160|298.25
4004|Not specified (based on Bessel 1841 ellipsoid)|6004|Bessel 1841|6377397.155|299.1528128
4005|Not specified (based on Bessel Modified ellipsoid)|6005|Bessel Modified|6377492.018|299.1528128
4006|Not specified (based on Bessel Namibia ellipsoid)|6006|Bessel Namibia (GLM)|6377483.86528042|299.1528128
4007|Not specified (based on Clarke 1858 ellipsoid)|6007|Clarke 1858|6378293.64520876|294.260676369261
4008|Not specified (based on Clarke 1866 ellipsoid)|6008|Clarke 1866|6378206.4|294.978698213898
4009|Not specified (based on Clarke 1866 Michigan ellipsoid)|6009|Clarke 1866 Michigan|6378450.0475489|294.978697164677
4010|Not specified (based on Clarke 1880 (Benoit) ellipsoid)|6010|Clarke 1880 (Benoit)|6378300.789|293.466315538981
4011|Not specified (based on Clarke 1880 (IGN) ellipsoid)|6011|Clarke 1880 (IGN)|6378249.2|293.466021293627
4012|Not specified (based on Clarke 1880 (RGS) ellipsoid)|6012|Clarke 1880 (RGS)|6378249.145|293.465
4013|Not specified (based on Clarke 1880 (Arc) ellipsoid)|6013|Clarke 1880 (Arc)|6378249.145|293.4663077
4014|Not specified (based on Clarke 1880 (SGA 1922) ellipsoid)|6014|Clarke 1880 (SGA 1922)|6378249.2|293.46598
4015|Not specified (based on Everest 1830 (1937 Adjustment) ellipsoid)|6015|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4016|Not specified (based on Everest 1830 (1967 Definition) ellipsoid)|6016|Everest 1830 (1967 Definition)|6377298.556|300.8017
4017|MOLDREF99|1032|GRS 1980|6378137|298.257222101
4018|Not specified (based on Everest 1830 Modified ellipsoid)|6018|Everest 1830 Modified|6377304.063|300.8017
4019|Not specified (based on GRS 1980 ellipsoid)|6019|GRS 1980|6378137|298.257222101
4020|Not specified (based on Helmert 1906 ellipsoid)|6020|Helmert 1906|6378200|298.3
4021|Not specified (based on Indonesian National Spheroid)|6021|Indonesian National Spheroid|6378160|298.247
4022|Not specified (based on International 1924 ellipsoid)|6022|International 1924|6378388|297
4023|MOLDREF99|1032|GRS 1980|6378137|298.257222101
4024|Not specified (based on Krassowsky 1940 ellipsoid)|6024|Krassowsky 1940|6378245|298.3
4025|Not specified (based on NWL 9D ellipsoid)|6025|NWL 9D|6378145|298.25
4027|Not specified (based on Plessis 1817 ellipsoid)|6027|Plessis 1817|6376523|308.64
4028|Not specified (based on Struve 1860 ellipsoid)|6028|Struve 1860|6378298.3|294.73
4029|Not specified (based on War Office ellipsoid)|6029|War Office|6378300|296
4030|Not specified (based on WGS 84 ellipsoid)|6030|WGS 84|6378137|298.257223563
4031|Not specified (based on GEM 10C ellipsoid)|6031|GEM 10C|6378137|298.257223563
4032|Not specified (based on OSU86F ellipsoid)|6032|OSU86F|6378136.2|298.257223563
4033|Not specified (based on OSU91A ellipsoid)|6033|OSU91A|6378136.3|298.257223563
4034|Not specified (based on Clarke 1880 ellipsoid)|6034|Clarke 1880|6378249.14480801|293.466307655636
4035|Not specified (based on Authalic Sphere)|6035|Sphere|6371000|0
4036|Not specified (based on GRS 1967 ellipsoid)|6036|GRS 1967|6378160|298.247167427
4040|Reseau Geodesique de la RDC 2005|1033|GRS 1980|6378137|298.257222101
4041|Not specified (based on Average Terrestrial System 1977 ellipsoid)|6041|Average Terrestrial System 1977|6378135|298.257
4042|Not specified (based on Everest (1830 Definition) ellipsoid)|6042|Everest (1830 Definition)|6377299.36559538|300.801725543355
4043|Not specified (based on WGS 72 ellipsoid)|6043|WGS 72|6378135|298.26
4044|Not specified (based on Everest 1830 (1962 Definition) ellipsoid)|6044|Everest 1830 (1962 Definition)|6377301.243|300.8017255
4045|Not specified (based on Everest 1830 (1975 Definition) ellipsoid)|6045|Everest 1830 (1975 Definition)|6377299.151|300.8017255
4046|Reseau Geodesique de la RDC 2005|1033|GRS 1980|6378137|298.257222101
4047|Not specified (based on GRS 1980 Authalic Sphere)|6047|GRS 1980 Authalic Sphere|6371007|0
4052|Not specified (based on Clarke 1866 Authalic Sphere)|6052|Clarke 1866 Authalic Sphere|6370997|0
4053|Not specified (based on International 1924 Authalic Sphere)|6053|International 1924 Authalic Sphere|6371228|0
4054|Not specified (based on Hughes 1980 ellipsoid)|6054|Hughes 1980|6378273|298.279411123064
4055|Popular Visualisation Datum|6055|Popular Visualisation Sphere|6378137|0
4074|Serbian Reference Network 1998|1034|GRS 1980|6378137|298.257222101
4075|Serbian Reference Network 1998|1034|GRS 1980|6378137|298.257222101
4080|Red Geodesica de Canarias 1995|1035|GRS 1980|6378137|298.257222101
4081|Red Geodesica de Canarias 1995|1035|GRS 1980|6378137|298.257222101
4120|Greek|6120|Bessel 1841|6377397.155|299.1528128
4121|Greek Geodetic Reference System 1987|6121|GRS 1980|6378137|298.257222101
4122|Average Terrestrial System 1977|6122|Average Terrestrial System 1977|6378135|298.257
4123|Kartastokoordinaattijarjestelma (1966)|6123|International 1924|6378388|297
4124|Rikets koordinatsystem 1990|6124|Bessel 1841|6377397.155|299.1528128
4125|Samboja|6125|Bessel 1841|6377397.155|299.1528128
4126|Lithuania 1994 (ETRS89)|6126|GRS 1980|6378137|298.257222101
4127|Tete|6127|Clarke 1866|6378206.4|294.978698213898
4128|Madzansua|6128|Clarke 1866|6378206.4|294.978698213898
4129|Observatario|6129|Clarke 1866|6378206.4|294.978698213898
4130|Moznet (ITRF94)|6130|WGS 84|6378137|298.257223563
4131|Indian 1960|6131|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4132|Final Datum 1958|6132|Clarke 1880 (RGS)|6378249.145|293.465
4133|Estonia 1992|6133|GRS 1980|6378137|298.257222101
4134|PDO Survey Datum 1993|6134|Clarke 1880 (RGS)|6378249.145|293.465
4135|Old Hawaiian|6135|Clarke 1866|6378206.4|294.978698213898
4136|St. Lawrence Island|6136|Clarke 1866|6378206.4|294.978698213898
4137|St. Paul Island|6137|Clarke 1866|6378206.4|294.978698213898
4138|St. George Island|6138|Clarke 1866|6378206.4|294.978698213898
4139|Puerto Rico|6139|Clarke 1866|6378206.4|294.978698213898
4140|NAD83 Canadian Spatial Reference System|6140|GRS 1980|6378137|298.257222101
4141|Israel 1993|6141|GRS 1980|6378137|298.257222101
4142|Locodjo 1965|6142|Clarke 1880 (RGS)|6378249.145|293.465
4143|Abidjan 1987|6143|Clarke 1880 (RGS)|6378249.145|293.465
4144|Kalianpur 1937|6144|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4145|Kalianpur 1962|6145|Everest 1830 (1962 Definition)|6377301.243|300.8017255
4146|Kalianpur 1975|6146|Everest 1830 (1975 Definition)|6377299.151|300.8017255
4147|Hanoi 1972|6147|Krassowsky 1940|6378245|298.3
4148|Hartebeesthoek94|6148|WGS 84|6378137|298.257223563
4149|CH1903|6149|Bessel 1841|6377397.155|299.1528128
4150|CH1903+|6150|Bessel 1841|6377397.155|299.1528128
4151|Swiss Terrestrial Reference System 1995|6151|GRS 1980|6378137|298.257222101
4152|NAD83 (High Accuracy Reference Network)|6152|GRS 1980|6378137|298.257222101
4153|Rassadiran|6153|International 1924|6378388|297
4154|European Datum 1950(1977)|6154|International 1924|6378388|297
4155|Dabola 1981|6155|Clarke 1880 (IGN)|6378249.2|293.466021293627
4156|System of the Unified Trigonometrical Cadastral Network|6156|Bessel 1841|6377397.155|299.1528128
4157|Mount Dillon|6157|Clarke 1858|6378293.64520876|294.260676369261
4158|Naparima 1955|6158|International 1924|6378388|297
4159|European Libyan Datum 1979|6159|International 1924|6378388|297
4160|Chos Malal 1914|6160|International 1924|6378388|297
4161|Pampa del Castillo|6161|International 1924|6378388|297
4162|Korean Datum 1985|6162|Bessel 1841|6377397.155|299.1528128
4163|Yemen National Geodetic Network 1996|6163|WGS 84|6378137|298.257223563
4164|South Yemen|6164|Krassowsky 1940|6378245|298.3
4165|Bissau|6165|International 1924|6378388|297
4166|Korean Datum 1995|6166|WGS 84|6378137|298.257223563
4167|New Zealand Geodetic Datum 2000|6167|GRS 1980|6378137|298.257222101
4168|Accra|6168|War Office|6378300|296
4169|American Samoa 1962|6169|Clarke 1866|6378206.4|294.978698213898
4170|Sistema de Referencia Geocentrico para America del Sur 1995|6170|GRS 1980|6378137|298.257222101
4171|Reseau Geodesique Francais 1993 v1|6171|GRS 1980|6378137|298.257222101
4172|Posiciones Geodesicas Argentinas|6172|GRS 1980|6378137|298.257222101
4173|IRENET95|6173|GRS 1980|6378137|298.257222101
4174|Sierra Leone Colony 1924|6174|War Office|6378300|296
4175|Sierra Leone 1968|6175|Clarke 1880 (RGS)|6378249.145|293.465
4176|Australian Antarctic Datum 1998|6176|GRS 1980|6378137|298.257222101
4178|Pulkovo 1942(83)|6178|Krassowsky 1940|6378245|298.3
4179|Pulkovo 1942(58)|6179|Krassowsky 1940|6378245|298.3
4180|Estonia 1997|6180|GRS 1980|6378137|298.257222101
4181|Luxembourg Reference Frame|6181|International 1924|6378388|297
4182|Azores Occidental Islands 1939|6182|International 1924|6378388|297
4183|Azores Central Islands 1948|6183|International 1924|6378388|297
4184|Azores Oriental Islands 1940|6184|International 1924|6378388|297
4185|Madeira 1936|6185|International 1924|6378388|297
4188|OSNI 1952|6188|Airy 1830|6377563.396|299.3249646
4189|Red Geodesica Venezolana|6189|GRS 1980|6378137|298.257222101
4190|Posiciones Geodesicas Argentinas 1998|6190|GRS 1980|6378137|298.257222101
4191|Albanian 1987|6191|Krassowsky 1940|6378245|298.3
4192|Douala 1948|6192|International 1924|6378388|297
4193|Manoca 1962|6193|Clarke 1880 (IGN)|6378249.2|293.466021293627
4194|Qoornoq 1927|6194|International 1924|6378388|297
4195|Scoresbysund 1952|6195|International 1924|6378388|297
4196|Ammassalik 1958|6196|International 1924|6378388|297
4197|Garoua|6197|Clarke 1880 (RGS)|6378249.145|293.465
4198|Kousseri|6198|Clarke 1880 (RGS)|6378249.145|293.465
4199|Egypt 1930|6199|International 1924|6378388|297
4200|Pulkovo 1995|6200|Krassowsky 1940|6378245|298.3
4201|Adindan|6201|Clarke 1880 (RGS)|6378249.145|293.465
4202|Australian Geodetic Datum 1966|6202|Australian National Spheroid|6378160|298.25
4203|Australian Geodetic Datum 1984|6203|Australian National Spheroid|6378160|298.25
4204|Ain el Abd 1970|6204|International 1924|6378388|297
4205|Afgooye|6205|Krassowsky 1940|6378245|298.3
4206|Agadez|6206|Clarke 1880 (IGN)|6378249.2|293.466021293627
4207|Lisbon 1937|6207|International 1924|6378388|297
4208|Aratu|6208|International 1924|6378388|297
4209|Arc 1950|6209|Clarke 1880 (Arc)|6378249.145|293.4663077
4210|Arc 1960|6210|Clarke 1880 (RGS)|6378249.145|293.465
4211|Batavia|6211|Bessel 1841|6377397.155|299.1528128
4212|Barbados 1938|6212|Clarke 1880 (RGS)|6378249.145|293.465
4213|Beduaram|6213|Clarke 1880 (IGN)|6378249.2|293.466021293627
4214|Beijing 1954|6214|Krassowsky 1940|6378245|298.3
4215|Reseau National Belge 1950|6215|International 1924|6378388|297
4216|Bermuda 1957|6216|Clarke 1866|6378206.4|294.978698213898
4218|Bogota 1975|6218|International 1924|6378388|297
4219|Bukit Rimpah|6219|Bessel 1841|6377397.155|299.1528128
4220|Camacupa 1948|6220|Clarke 1880 (RGS)|6378249.145|293.465
4221|Campo Inchauspe|6221|International 1924|6378388|297
4222|Cape|6222|Clarke 1880 (Arc)|6378249.145|293.4663077
4223|Carthage|6223|Clarke 1880 (IGN)|6378249.2|293.466021293627
4224|Chua|6224|International 1924|6378388|297
4225|Corrego Alegre 1970-72|6225|International 1924|6378388|297
4226|Cote d'Ivoire|6226|Clarke 1880 (IGN)|6378249.2|293.466021293627
4227|Deir ez Zor|6227|Clarke 1880 (IGN)|6378249.2|293.466021293627
4228|Douala|6228|Clarke 1880 (IGN)|6378249.2|293.466021293627
4229|Egypt 1907|6229|Helmert 1906|6378200|298.3
4230|European Datum 1950|6230|International 1924|6378388|297
4231|European Datum 1987|6231|International 1924|6378388|297
4232|Fahud|6232|Clarke 1880 (RGS)|6378249.145|293.465
4233|Gandajika 1970|6233|International 1924|6378388|297
4234|Garoua|6234|Clarke 1880 (IGN)|6378249.2|293.466021293627
4235|Guyane Francaise|6235|International 1924|6378388|297
4236|Hu Tzu Shan 1950|6236|International 1924|6378388|297
4237|Hungarian Datum 1972|6237|GRS 1967|6378160|298.247167427
4238|Indonesian Datum 1974|6238|Indonesian National Spheroid|6378160|298.247
4239|Indian 1954|6239|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4240|Indian 1975|6240|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4241|Jamaica 1875|6241|Clarke 1880|6378249.14480801|293.466307655636
4242|Jamaica 1969|6242|Clarke 1866|6378206.4|294.978698213898
4243|Kalianpur 1880|6243|Everest (1830 Definition)|6377299.36559538|300.801725543355
4244|Kandawala|6244|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4245|Kertau 1968|6245|Everest 1830 Modified|6377304.063|300.8017
4246|Kuwait Oil Company|6246|Clarke 1880 (RGS)|6378249.145|293.465
4247|La Canoa|6247|International 1924|6378388|297
4248|Provisional South American Datum 1956|6248|International 1924|6378388|297
4249|Lake|6249|International 1924|6378388|297
4250|Leigon|6250|Clarke 1880 (RGS)|6378249.145|293.465
4251|Liberia 1964|6251|Clarke 1880 (RGS)|6378249.145|293.465
4252|Lome|6252|Clarke 1880 (IGN)|6378249.2|293.466021293627
4253|Luzon 1911|6253|Clarke 1866|6378206.4|294.978698213898
4254|Hito XVIII 1963|6254|International 1924|6378388|297
4255|Herat North|6255|International 1924|6378388|297
4256|Mahe 1971|6256|Clarke 1880 (RGS)|6378249.145|293.465
4257|Makassar|6257|Bessel 1841|6377397.155|299.1528128
4258|European Terrestrial Reference System 1989|6258|GRS 1980|6378137|298.257222101
4259|Malongo 1987|6259|International 1924|6378388|297
4260|Manoca|6260|Clarke 1880 (RGS)|6378249.145|293.465
4261|Merchich|6261|Clarke 1880 (IGN)|6378249.2|293.466021293627
4262|Massawa|6262|Bessel 1841|6377397.155|299.1528128
4263|Minna|6263|Clarke 1880 (RGS)|6378249.145|293.465
4264|Mhast|6264|International 1924|6378388|297
4265|Monte Mario|6265|International 1924|6378388|297
4266|M'poraloko|6266|Clarke 1880 (IGN)|6378249.2|293.466021293627
4267|North American Datum 1927|6267|Clarke 1866|6378206.4|294.978698213898
4268|NAD27 Michigan|6268|Clarke 1866 Michigan|6378450.0475489|294.978697164677
4269|North American Datum 1983|6269|GRS 1980|6378137|298.257222101
4270|Nahrwan 1967|6270|Clarke 1880 (RGS)|6378249.145|293.465
4271|Naparima 1972|6271|International 1924|6378388|297
4272|New Zealand Geodetic Datum 1949|6272|International 1924|6378388|297
4273|NGO 1948|6273|Bessel Modified|6377492.018|299.1528128
4274|Datum 73|6274|International 1924|6378388|297
4275|Nouvelle Triangulation Francaise|6275|Clarke 1880 (IGN)|6378249.2|293.466021293627
4276|NSWC 9Z-2|6276|NWL 9D|6378145|298.25
4277|Ordnance Survey of Great Britain 1936|6277|Airy 1830|6377563.396|299.3249646
4278|OSGB 1970 (SN)|6278|Airy 1830|6377563.396|299.3249646
4279|OS (SN) 1980|6279|Airy 1830|6377563.396|299.3249646
4280|Padang 1884|6280|Bessel 1841|6377397.155|299.1528128
4281|Palestine 1923|6281|Clarke 1880 (Benoit)|6378300.789|293.466315538981
4282|Congo 1960 Pointe Noire|6282|Clarke 1880 (IGN)|6378249.2|293.466021293627
4283|Geocentric Datum of Australia 1994|6283|GRS 1980|6378137|298.257222101
4284|Pulkovo 1942|6284|Krassowsky 1940|6378245|298.3
4285|Qatar 1974|6285|International 1924|6378388|297
4286|Qatar 1948|6286|Helmert 1906|6378200|298.3
4287|Qornoq|6287|International 1924|6378388|297
4288|Loma Quintana|6288|International 1924|6378388|297
4289|Amersfoort|6289|Bessel 1841|6377397.155|299.1528128
4291|South American Datum 1969|6291|GRS 1967|6378160|298.247167427
4292|Sapper Hill 1943|6292|International 1924|6378388|297
4293|Schwarzeck|6293|Bessel Namibia (GLM)|6377483.86528042|299.1528128
4294|Segora|6294|Bessel 1841|6377397.155|299.1528128
4295|Serindung|6295|Bessel 1841|6377397.155|299.1528128
4297|Tananarive 1925|6297|International 1924|6378388|297
4298|Timbalai 1948|6298|Everest 1830 (1967 Definition)|6377298.556|300.8017
4299|TM65|6299|Airy Modified 1849|6377340.189|299.3249646
4300|Geodetic Datum of 1965|6300|Airy Modified 1849|6377340.189|299.3249646
4301|Tokyo|6301|Bessel 1841|6377397.155|299.1528128
4302|Trinidad 1903|6302|Clarke 1858|6378293.64520876|294.260676369261
4303|Trucial Coast 1948|6303|Helmert 1906|6378200|298.3
4304|Voirol 1875|6304|Clarke 1880 (IGN)|6378249.2|293.466021293627
4306|Bern 1938|6306|Bessel 1841|6377397.155|299.1528128
4307|Nord Sahara 1959|6307|Clarke 1880 (RGS)|6378249.145|293.465
4308|Stockholm 1938|6308|Bessel 1841|6377397.155|299.1528128
4309|Yacare|6309|International 1924|6378388|297
4310|Yoff|6310|Clarke 1880 (IGN)|6378249.2|293.466021293627
4311|Zanderij|6311|International 1924|6378388|297
4312|Militar-Geographische Institut|6312|Bessel 1841|6377397.155|299.1528128
4313|Reseau National Belge 1972|6313|International 1924|6378388|297
4314|Deutsches Hauptdreiecksnetz|6314|Bessel 1841|6377397.155|299.1528128
4315|Conakry 1905|6315|Clarke 1880 (IGN)|6378249.2|293.466021293627
4316|Dealul Piscului 1930|6316|International 1924|6378388|297
4317|Dealul Piscului 1970|6317|Krassowsky 1940|6378245|298.3
4318|National Geodetic Network|6318|WGS 84|6378137|298.257223563
4319|Kuwait Utility|6319|GRS 1980|6378137|298.257222101
4322|World Geodetic System 1972|6322|WGS 72|6378135|298.26
4324|WGS 72 Transit Broadcast Ephemeris|6324|WGS 72|6378135|298.26
4326|World Geodetic System 1984|6326|WGS 84|6378137|298.257223563
4327|World Geodetic System 1984|6326|WGS 84|6378137|298.257223563
4329|World Geodetic System 1984|6326|WGS 84|6378137|298.257223563
4339|Australian Antarctic Datum 1998|6176|GRS 1980|6378137|298.257222101
4341|Estonia 1997|6180|GRS 1980|6378137|298.257222101
4343|Swiss Terrestrial Reference System 1995|6151|GRS 1980|6378137|298.257222101
4345|European Terrestrial Reference System 1989|6258|GRS 1980|6378137|298.257222101
4347|Geocentric Datum of Australia 1994|6283|GRS 1980|6378137|298.257222101
4349|Hartebeesthoek94|6148|WGS 84|6378137|298.257223563
4351|IRENET95|6173|GRS 1980|6378137|298.257222101
4353|Japanese Geodetic Datum 2000|6612|GRS 1980|6378137|298.257222101
4355|Lithuania 1994 (ETRS89)|6126|GRS 1980|6378137|298.257222101
4357|Moznet (ITRF94)|6130|WGS 84|6378137|298.257223563
4359|NAD83 Canadian Spatial Reference System|6140|GRS 1980|6378137|298.257222101
4361|NAD83 (High Accuracy Reference Network)|6152|GRS 1980|6378137|298.257222101
4363|New Zealand Geodetic Datum 2000|6167|GRS 1980|6378137|298.257222101
4365|Posiciones Geodesicas Argentinas 1998|6190|GRS 1980|6378137|298.257222101
4367|Red Geodesica Venezolana|6189|GRS 1980|6378137|298.257222101
4369|Reseau Geodesique Francais 1993 v1|6171|GRS 1980|6378137|298.257222101
4371|Reseau Geodesique Francais Guyane 1995|6624|GRS 1980|6378137|298.257222101
4373|Reseau Geodesique de la Reunion 1992|6627|GRS 1980|6378137|298.257222101
4375|Sistema de Referencia Geocentrico para America del Sur 1995|6170|GRS 1980|6378137|298.257222101
4377|SWEREF99|6619|GRS 1980|6378137|298.257222101
4379|Yemen National Geodetic Network 1996|6163|WGS 84|6378137|298.257223563
4381|Reseau Geodesique Nouvelle Caledonie 1991|6645|International 1924|6378388|297
4383|Reseau de Reference des Antilles Francaises 1991|6640|WGS 84|6378137|298.257223563
4386|Islands Net 1993|6659|GRS 1980|6378137|298.257222101
4388|Latvian geodetic coordinate system 1992|6661|GRS 1980|6378137|298.257222101
4463|Reseau Geodesique de Saint Pierre et Miquelon 2006|1038|GRS 1980|6378137|298.257222101
4466|Reseau Geodesique de Saint Pierre et Miquelon 2006|1038|GRS 1980|6378137|298.257222101
4469|Reseau Geodesique de Mayotte 2004|1036|GRS 1980|6378137|298.257222101
4470|Reseau Geodesique de Mayotte 2004|1036|GRS 1980|6378137|298.257222101
4472|Cadastre 1997|1037|International 1924|6378388|297
4475|Cadastre 1997|1037|International 1924|6378388|297
4480|China 2000|1043|CGCS2000|6378137|298.257222101
4482|Mexico ITRF92|1042|GRS 1980|6378137|298.257222101
4483|Mexico ITRF92|1042|GRS 1980|6378137|298.257222101
4490|China 2000|1043|CGCS2000|6378137|298.257222101
4555|New Beijing|1045|Krassowsky 1940|6378245|298.3
4557|Reseau de Reference des Antilles Francaises 1991|1047|GRS 1980|6378137|298.257222101
4558|Reseau de Reference des Antilles Francaises 1991|1047|GRS 1980|6378137|298.257222101
4600|Anguilla 1957|6600|Clarke 1880 (RGS)|6378249.145|293.465
4601|Antigua 1943|6601|Clarke 1880 (RGS)|6378249.145|293.465
4602|Dominica 1945|6602|Clarke 1880 (RGS)|6378249.145|293.465
4603|Grenada 1953|6603|Clarke 1880 (RGS)|6378249.145|293.465
4604|Montserrat 1958|6604|Clarke 1880 (RGS)|6378249.145|293.465
4605|St. Kitts 1955|6605|Clarke 1880 (RGS)|6378249.145|293.465
4606|St. Lucia 1955|6606|Clarke 1880 (RGS)|6378249.145|293.465
4607|St. Vincent 1945|6607|Clarke 1880 (RGS)|6378249.145|293.465
4608|North American Datum 1927 (1976)|6608|Clarke 1866|6378206.4|294.978698213898
4609|North American Datum 1927 (CGQ77)|6609|Clarke 1866|6378206.4|294.978698213898
4610|Xian 1980|6610|IAG 1975|6378140|298.257
4611|Hong Kong 1980|6611|International 1924|6378388|297
4612|Japanese Geodetic Datum 2000|6612|GRS 1980|6378137|298.257222101
4613|Gunung Segara|6613|Bessel 1841|6377397.155|299.1528128
4614|Qatar National Datum 1995|6614|International 1924|6378388|297
4615|Porto Santo 1936|6615|International 1924|6378388|297
4616|Selvagem Grande|6616|International 1924|6378388|297
4617|NAD83 Canadian Spatial Reference System|6140|GRS 1980|6378137|298.257222101
4618|South American Datum 1969|6618|GRS 1967 Modified|6378160|298.25
4619|SWEREF99|6619|GRS 1980|6378137|298.257222101
4620|Point 58|6620|Clarke 1880 (RGS)|6378249.145|293.465
4621|Fort Marigot|6621|International 1924|6378388|297
4622|Guadeloupe 1948|6622|International 1924|6378388|297
4623|Centre Spatial Guyanais 1967|6623|International 1924|6378388|297
4624|Reseau Geodesique Francais Guyane 1995|6624|GRS 1980|6378137|298.257222101
4625|Martinique 1938|6625|International 1924|6378388|297
4626|Reunion 1947|6626|International 1924|6378388|297
4627|Reseau Geodesique de la Reunion 1992|6627|GRS 1980|6378137|298.257222101
4628|Tahiti 52|6628|International 1924|6378388|297
4629|Tahaa 54|6629|International 1924|6378388|297
4630|IGN72 Nuku Hiva|6630|International 1924|6378388|297
4631|K0 1949|6631|International 1924|6378388|297
4632|Combani 1950|6632|International 1924|6378388|297
4633|IGN56 Lifou|6633|International 1924|6378388|297
4634|IGN72 Grande Terre|6634|International 1924|6378388|297
4635|ST87 Ouvea|6635|International 1924|6378388|297
4636|Petrels 1972|6636|International 1924|6378388|297
4637|Pointe Geologie Perroud 1950|6637|International 1924|6378388|297
4638|Saint Pierre et Miquelon 1950|6638|Clarke 1866|6378206.4|294.978698213898
4639|MOP78|6639|International 1924|6378388|297
4640|Reseau de Reference des Antilles Francaises 1991|6640|WGS 84|6378137|298.257223563
4641|IGN53 Mare|6641|International 1924|6378388|297
4642|ST84 Ile des Pins|6642|International 1924|6378388|297
4643|ST71 Belep|6643|International 1924|6378388|297
4644|NEA74 Noumea|6644|International 1924|6378388|297
4645|Reseau Geodesique Nouvelle Caledonie 1991|6645|International 1924|6378388|297
4646|Grand Comoros|6646|International 1924|6378388|297
4657|Reykjavik 1900|6657|Danish 1876|6377019.27|300
4658|Hjorsey 1955|6658|International 1924|6378388|297
4659|Islands Net 1993|6659|GRS 1980|6378137|298.257222101
4660|Helle 1954|6660|International 1924|6378388|297
4661|Latvian geodetic coordinate system 1992|6661|GRS 1980|6378137|298.257222101
4662|IGN72 Grande Terre|6634|International 1924|6378388|297
4663|Porto Santo 1995|6663|International 1924|6378388|297
4664|Azores Oriental Islands 1995|6664|International 1924|6378388|297
4665|Azores Central Islands 1995|6665|International 1924|6378388|297
4666|Lisbon 1890|6666|Bessel 1841|6377397.155|299.1528128
4667|Iraq-Kuwait Boundary Datum 1992|6667|WGS 84|6378137|298.257223563
4668|European Datum 1979|6668|International 1924|6378388|297
4669|Lithuania 1994 (ETRS89)|6126|GRS 1980|6378137|298.257222101
4670|Istituto Geografico Militaire 1995|6670|GRS 1980|6378137|298.257222101
4671|Voirol 1879|6671|Clarke 1880 (IGN)|6378249.2|293.466021293627
4672|Chatham Islands Datum 1971|6672|International 1924|6378388|297
4673|Chatham Islands Datum 1979|6673|International 1924|6378388|297
4674|Sistema de Referencia Geocentrico para las AmericaS 2000|6674|GRS 1980|6378137|298.257222101
4675|Guam 1963|6675|Clarke 1866|6378206.4|294.978698213898
4676|Vientiane 1982|6676|Krassowsky 1940|6378245|298.3
4677|Lao 1993|6677|Krassowsky 1940|6378245|298.3
4678|Lao National Datum 1997|6678|Krassowsky 1940|6378245|298.3
4679|Jouik 1961|6679|Clarke 1880 (RGS)|6378249.145|293.465
4680|Nouakchott 1965|6680|Clarke 1880 (RGS)|6378249.145|293.465
4681|Mauritania 1999|6681|Clarke 1880 (RGS)|6378249.145|293.465
4682|Gulshan 303|6682|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
4683|Philippine Reference System 1992|6683|Clarke 1866|6378206.4|294.978698213898
4684|Gan 1970|6684|International 1924|6378388|297
4685|Gandajika|6685|International 1924|6378388|297
4686|Marco Geocentrico Nacional de Referencia|6686|GRS 1980|6378137|298.257222101
4687|Reseau Geodesique de la Polynesie Francaise|6687|GRS 1980|6378137|298.257222101
4688|Fatu Iva 72|6688|International 1924|6378388|297
4689|IGN63 Hiva Oa|6689|International 1924|6378388|297
4690|Tahiti 79|6690|International 1924|6378388|297
4691|Moorea 87|6691|International 1924|6378388|297
4692|Maupiti 83|6692|International 1924|6378388|297
4693|Nakhl-e Ghanem|6693|WGS 84|6378137|298.257223563
4694|Posiciones Geodesicas Argentinas 1994|6694|WGS 84|6378137|298.257223563
4695|Katanga 1955|6695|Clarke 1866|6378206.4|294.978698213898
4696|Kasai 1953|6696|Clarke 1880 (RGS)|6378249.145|293.465
4697|IGC 1962 Arc of the 6th Parallel South|6697|Clarke 1880 (RGS)|6378249.145|293.465
4698|IGN 1962 Kerguelen|6698|International 1924|6378388|297
4699|Le Pouce 1934|6699|Clarke 1880 (RGS)|6378249.145|293.465
4700|IGN Astro 1960|6700|Clarke 1880 (RGS)|6378249.145|293.465
4701|Institut Geographique du Congo Belge 1955|6701|Clarke 1880 (RGS)|6378249.145|293.465
4702|Mauritania 1999|6702|GRS 1980|6378137|298.257222101
4703|Missao Hidrografico Angola y Sao Tome 1951|6703|Clarke 1880 (RGS)|6378249.145|293.465
4704|Mhast (onshore)|6704|International 1924|6378388|297
4705|Mhast (offshore)|6705|International 1924|6378388|297
4706|Egypt Gulf of Suez S-650 TL|6706|Helmert 1906|6378200|298.3
4707|Tern Island 1961|6707|International 1924|6378388|297
4708|Cocos Islands 1965|6708|Australian National Spheroid|6378160|298.25
4709|Iwo Jima 1945|6709|International 1924|6378388|297
4710|Astro DOS 71|6710|International 1924|6378388|297
4711|Marcus Island 1952|6711|International 1924|6378388|297
4712|Ascension Island 1958|6712|International 1924|6378388|297
4713|Ayabelle Lighthouse|6713|Clarke 1880 (RGS)|6378249.145|293.465
4714|Bellevue|6714|International 1924|6378388|297
4715|Camp Area Astro|6715|International 1924|6378388|297
4716|Phoenix Islands 1966|6716|International 1924|6378388|297
4717|Cape Canaveral|6717|Clarke 1866|6378206.4|294.978698213898
4718|Solomon 1968|6718|International 1924|6378388|297
4719|Easter Island 1967|6719|International 1924|6378388|297
4720|Fiji Geodetic Datum 1986|6720|WGS 72|6378135|298.26
4721|Fiji 1956|6721|International 1924|6378388|297
4722|South Georgia 1968|6722|International 1924|6378388|297
4723|Grand Cayman Geodetic Datum 1959|6723|Clarke 1866|6378206.4|294.978698213898
4724|Diego Garcia 1969|6724|International 1924|6378388|297
4725|Johnston Island 1961|6725|International 1924|6378388|297
4726|Sister Islands Geodetic Datum 1961|6726|Clarke 1866|6378206.4|294.978698213898
4727|Midway 1961|6727|International 1924|6378388|297
4728|Pico de las Nieves 1984|6728|International 1924|6378388|297
4729|Pitcairn 1967|6729|International 1924|6378388|297
4730|Santo 1965|6730|International 1924|6378388|297
4731|Viti Levu 1916|6731|Clarke 1880 (RGS)|6378249.145|293.465
4732|Marshall Islands 1960|6732|Hough 1960|6378270|297
4733|Wake Island 1952|6733|International 1924|6378388|297
4734|Tristan 1968|6734|International 1924|6378388|297
4735|Kusaie 1951|6735|International 1924|6378388|297
4736|Deception Island|6736|Clarke 1880 (RGS)|6378249.145|293.465
4737|Korean Geodetic Datum 2002|6737|GRS 1980|6378137|298.257222101
4738|Hong Kong 1963|6738|Clarke 1858|6378293.64520876|294.260676369261
4739|Hong Kong 1963(67)|6739|International 1924|6378388|297
4740|Parametry Zemli 1990|6740|PZ-90|6378136|298.257839303
4741|Faroe Datum 1954|6741|International 1924|6378388|297
4742|Geodetic Datum of Malaysia 2000|6742|GRS 1980|6378137|298.257222101
4743|Karbala 1979|6743|Clarke 1880 (RGS)|6378249.145|293.465
4744|Nahrwan 1934|6744|Clarke 1880 (RGS)|6378249.145|293.465
4745|Rauenberg Datum/83|6745|Bessel 1841|6377397.155|299.1528128
4746|Potsdam Datum/83|6746|Bessel 1841|6377397.155|299.1528128
4747|Greenland Reference 1996|1421|GRS 1980|6378137|298.257222101
4748|Vanua Levu 1915|6748|Clarke 1880 (international foot)|6378306.3696|293.466307655635
4749|Reseau Geodesique de Nouvelle Caledonie 91-93|6749|GRS 1980|6378137|298.257222101
4750|ST87 Ouvea|6750|WGS 84|6378137|298.257223563
4751|Kertau (RSO)|6751|Everest 1830 (RSO 1969)|6377295.664|300.8017
4752|Viti Levu 1912|6752|Clarke 1880 (international foot)|6378306.3696|293.466307655635
4753|fk89|6753|International 1924|6378388|297
4754|Libyan Geodetic Datum 2006|6754|International 1924|6378388|297
4755|Datum Geodesi Nasional 1995|6755|WGS 84|6378137|298.257223563
4756|Vietnam 2000|6756|WGS 84|6378137|298.257223563
4757|SVY21|6757|WGS 84|6378137|298.257223563
4758|Jamaica 2001|6758|WGS 84|6378137|298.257223563
4759|NAD83 (National Spatial Reference System 2007)|6759|GRS 1980|6378137|298.257222101
4760|World Geodetic System 1966|6760|NWL 9D|6378145|298.25
4761|Croatian Terrestrial Reference System|6761|GRS 1980|6378137|298.257222101
4762|Bermuda 2000|6762|WGS 84|6378137|298.257223563
4763|Pitcairn 2006|6763|WGS 84|6378137|298.257223563
4764|Ross Sea Region Geodetic Datum 2000|6764|GRS 1980|6378137|298.257222101
4765|Slovenia Geodetic Datum 1996|6765|GRS 1980|6378137|298.257222101
4801|CH1903 (Bern)|6801|Bessel 1841|6377397.155|299.1528128|Bern|7.43958333333333
4802|Bogota 1975 (Bogota)|6802|International 1924|6378388|297|Bogota|-74.0809166666667
4803|Lisbon 1937 (Lisbon)|6803|International 1924|6378388|297|Lisbon|-9.13190611111111
4804|Makassar (Jakarta)|6804|Bessel 1841|6377397.155|299.1528128|Jakarta|106.807719444444
4805|Militar-Geographische Institut (Ferro)|6805|Bessel 1841|6377397.155|299.1528128|Ferro|-17.6666666666667
4806|Monte Mario (Rome)|6806|International 1924|6378388|297|Rome|12.4523333333333
4807|Nouvelle Triangulation Francaise (Paris)|6807|Clarke 1880 (IGN)|6378249.2|293.466021293627|Paris|2.33722917
4808|Padang 1884 (Jakarta)|6808|Bessel 1841|6377397.155|299.1528128|Jakarta|106.807719444444
4809|Reseau National Belge 1950 (Brussels)|6809|International 1924|6378388|297|Brussels|4.367975
4810|Tananarive 1925 (Paris)|6810|International 1924|6378388|297|Paris|2.33722917
4811|Voirol 1875 (Paris)|6811|Clarke 1880 (IGN)|6378249.2|293.466021293627|Paris|2.33722917
4813|Batavia (Jakarta)|6813|Bessel 1841|6377397.155|299.1528128|Jakarta|106.807719444444
4814|Stockholm 1938 (Stockholm)|6814|Bessel 1841|6377397.155|299.1528128|Stockholm|18.0582777777778
4815|Greek (Athens)|6815|Bessel 1841|6377397.155|299.1528128|Athens|23.7163375
4816|Carthage (Paris)|6816|Clarke 1880 (IGN)|6378249.2|293.466021293627|Paris|2.33722917
4817|NGO 1948 (Oslo)|6817|Bessel Modified|6377492.018|299.1528128|Oslo|10.7229166666667
4818|System of the Unified Trigonometrical Cadastral Network (Ferro)|6818|Bessel 1841|6377397.155|299.1528128|Ferro|-17.6666666666667
4819|Nord Sahara 1959 (Paris)|6819|Clarke 1880 (RGS)|6378249.145|293.465|Paris|2.33722917
4820|Gunung Segara (Jakarta)|6820|Bessel 1841|6377397.155|299.1528128|Jakarta|106.807719444444
4821|Voirol 1879 (Paris)|6821|Clarke 1880 (IGN)|6378249.2|293.466021293627|Paris|2.33722917
4823|Sao Tome|1044|International 1924|6378388|297
4824|Principe|1046|International 1924|6378388|297
4883|Slovenia Geodetic Datum 1996|6765|GRS 1980|6378137|298.257222101
4885|Ross Sea Region Geodetic Datum 2000|6764|GRS 1980|6378137|298.257222101
4887|Bermuda 2000|6762|WGS 84|6378137|298.257223563
4889|Croatian Terrestrial Reference System|6761|GRS 1980|6378137|298.257222101
4891|World Geodetic System 1966|6760|NWL 9D|6378145|298.25
4893|NAD83 (National Spatial Reference System 2007)|6759|GRS 1980|6378137|298.257222101
4895|Jamaica 2001|6758|WGS 84|6378137|298.257223563
4898|Datum Geodesi Nasional 1995|6755|WGS 84|6378137|298.257223563
4900|Libyan Geodetic Datum 2006|6754|International 1924|6378388|297
4901|Ancienne Triangulation Francaise (Paris)|6901|Plessis 1817|6376523|308.64|Paris RGS|2.33720833333333
4902|Nord de Guerre (Paris)|6902|Plessis 1817|6376523|308.64|Paris|2.33722917
4903|Madrid 1870 (Madrid)|6903|Struve 1860|6378298.3|294.73|Madrid|-3.687375
4904|Lisbon 1890 (Lisbon)|6904|Bessel 1841|6377397.155|299.1528128|Lisbon|-9.13190611111111
4907|Reseau Geodesique de Nouvelle Caledonie 91-93|6749|GRS 1980|6378137|298.257222101
4909|Greenland Reference 1996|1421|GRS 1980|6378137|298.257222101
4921|Geodetic Datum of Malaysia 2000|6742|GRS 1980|6378137|298.257222101
4923|Parametry Zemli 1990|6740|PZ-90|6378136|298.257839303
4925|Mauritania 1999|6702|GRS 1980|6378137|298.257222101
4927|Korean Geodetic Datum 2002|6737|GRS 1980|6378137|298.257222101
4929|Posiciones Geodesicas Argentinas 1994|6694|WGS 84|6378137|298.257223563
4931|Australian Antarctic Datum 1998|6176|GRS 1980|6378137|298.257222101
4933|Swiss Terrestrial Reference System 1995|6151|GRS 1980|6378137|298.257222101
4935|Estonia 1997|6180|GRS 1980|6378137|298.257222101
4937|European Terrestrial Reference System 1989|6258|GRS 1980|6378137|298.257222101
4939|Geocentric Datum of Australia 1994|6283|GRS 1980|6378137|298.257222101
4941|Hartebeesthoek94|6148|WGS 84|6378137|298.257223563
4943|IRENET95|6173|GRS 1980|6378137|298.257222101
4945|Islands Net 1993|6659|GRS 1980|6378137|298.257222101
4947|Japanese Geodetic Datum 2000|6612|GRS 1980|6378137|298.257222101
4949|Latvian geodetic coordinate system 1992|6661|GRS 1980|6378137|298.257222101
4951|Lithuania 1994 (ETRS89)|6126|GRS 1980|6378137|298.257222101
4953|Moznet (ITRF94)|6130|WGS 84|6378137|298.257223563
4955|NAD83 Canadian Spatial Reference System|6140|GRS 1980|6378137|298.257222101
4957|NAD83 (High Accuracy Reference Network)|6152|GRS 1980|6378137|298.257222101
4959|New Zealand Geodetic Datum 2000|6167|GRS 1980|6378137|298.257222101
4961|Posiciones Geodesicas Argentinas 1998|6190|GRS 1980|6378137|298.257222101
4963|Red Geodesica Venezolana|6189|GRS 1980|6378137|298.257222101
4965|Reseau Geodesique Francais 1993 v1|6171|GRS 1980|6378137|298.257222101
4967|Reseau Geodesique Francais Guyane 1995|6624|GRS 1980|6378137|298.257222101
4969|Reseau Geodesique Nouvelle Caledonie 1991|6645|International 1924|6378388|297
4971|Reseau Geodesique de la Reunion 1992|6627|GRS 1980|6378137|298.257222101
4973|Reseau de Reference des Antilles Francaises 1991|6640|WGS 84|6378137|298.257223563
4975|Sistema de Referencia Geocentrico para America del Sur 1995|6170|GRS 1980|6378137|298.257222101
4977|SWEREF99|6619|GRS 1980|6378137|298.257222101
4979|World Geodetic System 1984|6326|WGS 84|6378137|298.257223563
4981|Yemen National Geodetic Network 1996|6163|WGS 84|6378137|298.257223563
4983|Istituto Geografico Militaire 1995|6670|GRS 1980|6378137|298.257222101
4985|World Geodetic System 1972|6322|WGS 72|6378135|298.26
4987|WGS 72 Transit Broadcast Ephemeris|6324|WGS 72|6378135|298.26
4989|Sistema de Referencia Geocentrico para las AmericaS 2000|6674|GRS 1980|6378137|298.257222101
4991|Lao 1993|6677|Krassowsky 1940|6378245|298.3
4993|Lao National Datum 1997|6678|Krassowsky 1940|6378245|298.3
4995|Philippine Reference System 1992|6683|Clarke 1866|6378206.4|294.978698213898
4997|Marco Geocentrico Nacional de Referencia|6686|GRS 1980|6378137|298.257222101
4999|Reseau Geodesique de la Polynesie Francaise|6687|GRS 1980|6378137|298.257222101
5012|Autonomous Regions of Portugal 2008|1041|GRS 1980|6378137|298.257222101
5013|Autonomous Regions of Portugal 2008|1041|GRS 1980|6378137|298.257222101
5132|Tokyo 1892|1048|Bessel 1841|6377397.155|299.1528128
5228|System of the Unified Trigonometrical Cadastral Network/05|1052|Bessel 1841|6377397.155|299.1528128
5229|System of the Unified Trigonometrical Cadastral Network/05 (Ferro)|1055|Bessel 1841|6377397.155|299.1528128|Ferro|-17.6666666666667
5233|Sri Lanka Datum 1999|1053|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
5245|Geocentric Datum Brunei Darussalam 2009|1056|GRS 1980|6378137|298.257222101
5246|Geocentric Datum Brunei Darussalam 2009|1056|GRS 1980|6378137|298.257222101
5251|Turkish National Reference Frame|1057|GRS 1980|6378137|298.257222101
5252|Turkish National Reference Frame|1057|GRS 1980|6378137|298.257222101
5263|Bhutan National Geodetic Datum|1058|GRS 1980|6378137|298.257222101
5264|Bhutan National Geodetic Datum|1058|GRS 1980|6378137|298.257222101
5323|Islands Net 2004|1060|GRS 1980|6378137|298.257222101
5324|Islands Net 2004|1060|GRS 1980|6378137|298.257222101
5340|Posiciones Geodesicas Argentinas 2007|1062|WGS 84|6378137|298.257223563
5342|Posiciones Geodesicas Argentinas 2007|1062|WGS 84|6378137|298.257223563
5353|Marco Geodesico Nacional de Bolivia|1063|GRS 1980|6378137|298.257222101
5354|Marco Geodesico Nacional de Bolivia|1063|GRS 1980|6378137|298.257222101
5359|SIRGAS-Chile realization 1 epoch 2002|1064|GRS 1980|6378137|298.257222101
5360|SIRGAS-Chile realization 1 epoch 2002|1064|GRS 1980|6378137|298.257222101
5364|Costa Rica 2005|1065|WGS 84|6378137|298.257223563
5365|Costa Rica 2005|1065|WGS 84|6378137|298.257223563
5370|Sistema Geodesico Nacional de Panama MACARIO SOLIS|1066|GRS 1980|6378137|298.257222101
5371|Sistema Geodesico Nacional de Panama MACARIO SOLIS|1066|GRS 1980|6378137|298.257222101
5372|Peru96|1067|GRS 1980|6378137|298.257222101
5373|Peru96|1067|GRS 1980|6378137|298.257222101
5380|SIRGAS-ROU98|1068|WGS 84|6378137|298.257223563
5381|SIRGAS-ROU98|1068|WGS 84|6378137|298.257223563
5392|SIRGAS_ES2007.8|1069|GRS 1980|6378137|298.257222101
5393|SIRGAS_ES2007.8|1069|GRS 1980|6378137|298.257222101
5451|Ocotepeque 1935|1070|Clarke 1866|6378206.4|294.978698213898
5464|Sibun Gorge 1922|1071|Clarke 1858|6378293.64520876|294.260676369261
5467|Panama-Colon 1911|1072|Clarke 1866|6378206.4|294.978698213898
5488|Reseau Geodesique des Antilles Francaises 2009|1073|GRS 1980|6378137|298.257222101
5489|Reseau Geodesique des Antilles Francaises 2009|1073|GRS 1980|6378137|298.257222101
5524|Corrego Alegre 1961|1074|International 1924|6378388|297
5527|South American Datum 1969(96)|1075|GRS 1967 Modified|6378160|298.25
5545|Papua New Guinea Geodetic Datum 1994|1076|GRS 1980|6378137|298.257222101
5546|Papua New Guinea Geodetic Datum 1994|1076|GRS 1980|6378137|298.257222101
5560|Ukraine 2000|1077|Krassowsky 1940|6378245|298.3
5561|Ukraine 2000|1077|Krassowsky 1940|6378245|298.3
5592|Fehmarnbelt Datum 2010|1078|GRS 1980|6378137|298.257222101
5593|Fehmarnbelt Datum 2010|1078|GRS 1980|6378137|298.257222101
5681|Deutsche Bahn Reference System|1081|Bessel 1841|6377397.155|299.1528128
5830|Deutsche Bahn Reference System|1081|Bessel 1841|6377397.155|299.1528128
5885|Tonga Geodetic Datum 2005|1095|GRS 1980|6378137|298.257222101
5886|Tonga Geodetic Datum 2005|1095|GRS 1980|6378137|298.257222101
6134|Cayman Islands Geodetic Datum 2011|1100|GRS 1980|6378137|298.257222101
6135|Cayman Islands Geodetic Datum 2011|1100|GRS 1980|6378137|298.257222101
6207|Nepal 1981|1111|Everest 1830 (1937 Adjustment)|6377276.345|300.8017
6310|Cyprus Geodetic Reference System 1993|1112|WGS 84|6378137|298.257223563
6311|Cyprus Geodetic Reference System 1993|1112|WGS 84|6378137|298.257223563
6318|NAD83 (National Spatial Reference System 2011)|1116|GRS 1980|6378137|298.257222101
6319|NAD83 (National Spatial Reference System 2011)|1116|GRS 1980|6378137|298.257222101
6321|NAD83 (National Spatial Reference System PA11)|1117|GRS 1980|6378137|298.257222101
6322|NAD83 (National Spatial Reference System PA11)|1117|GRS 1980|6378137|298.257222101
6324|NAD83 (National Spatial Reference System MA11)|1118|GRS 1980|6378137|298.257222101
6325|NAD83 (National Spatial Reference System MA11)|1118|GRS 1980|6378137|298.257222101
6364|Mexico ITRF2008|1120|GRS 1980|6378137|298.257222101
6365|Mexico ITRF2008|1120|GRS 1980|6378137|298.257222101
6667|Japanese Geodetic Datum 2011|1128|GRS 1980|6378137|298.257222101
6668|Japanese Geodetic Datum 2011|1128|GRS 1980|6378137|298.257222101
6705|Rete Dinamica Nazionale 2008|1132|GRS 1980|6378137|298.257222101
6706|Rete Dinamica Nazionale 2008|1132|GRS 1980|6378137|298.257222101
6782|NAD83 (Continuously Operating Reference Station 1996)|1133|GRS 1980|6378137|298.257222101
6783|NAD83 (Continuously Operating Reference Station 1996)|1133|GRS 1980|6378137|298.257222101
6881|Aden 1925|1135|Clarke 1880 (RGS)|6378249.145|293.465
6882|Bekaa Valley 1920|1137|Clarke 1880 (RGS)|6378249.145|293.465
6883|Bioko|1136|International 1924|6378388|297
6892|South East Island 1943|1138|Clarke 1880 (RGS)|6378249.145|293.465
6894|Gambia|1139|Clarke 1880 (RGS)|6378249.145|293.465
6979|Israeli Geodetic Datum 2005|1143|GRS 1980|6378137|298.257222101
6980|Israeli Geodetic Datum 2005|1143|GRS 1980|6378137|298.257222101
6982|IG05 Intermediate Datum|1142|GRS 1980|6378137|298.257222101
6983|IG05 Intermediate Datum|1142|GRS 1980|6378137|298.257222101
6986|Israeli Geodetic Datum 2005(2012)|1145|GRS 1980|6378137|298.257222101
6987|Israeli Geodetic Datum 2005(2012)|1145|GRS 1980|6378137|298.257222101
6989|IG05/12 Intermediate Datum|1144|GRS 1980|6378137|298.257222101
6990|IG05/12 Intermediate Datum|1144|GRS 1980|6378137|298.257222101
7034|Reseau Geodesique de Saint Pierre et Miquelon 2006|1038|GRS 1980|6378137|298.257222101
7035|Reseau Geodesique de Saint Pierre et Miquelon 2006|1038|GRS 1980|6378137|298.257222101
7036|Reseau Geodesique de la Reunion 1992|6627|GRS 1980|6378137|298.257222101
7037|Reseau Geodesique de la Reunion 1992|6627|GRS 1980|6378137|298.257222101
7038|Reseau Geodesique de Mayotte 2004|1036|GRS 1980|6378137|298.257222101
7039|Reseau Geodesique de Mayotte 2004|1036|GRS 1980|6378137|298.257222101
7040|Reseau Geodesique Francais Guyane 1995|6624|GRS 1980|6378137|298.257222101
7041|Reseau Geodesique Francais Guyane 1995|6624|GRS 1980|6378137|298.257222101
7042|Reseau Geodesique Francais 1993 v1|6171|GRS 1980|6378137|298.257222101
7072|Reseau Geodesique des Terres Australes et Antarctiques Francaises 2007|1113|GRS 1980|6378137|298.257222101
7073|Reseau Geodesique des Terres Australes et Antarctiques Francaises 2007|1113|GRS 1980|6378137|298.257222101
7084|Reseau Geodesique Francais 1993 v1|6171|GRS 1980|6378137|298.257222101
7085|Reseau Geodesique des Antilles Francaises 2009|1073|GRS 1980|6378137|298.257222101
7086|Reseau Geodesique des Antilles Francaises 2009|1073|GRS 1980|6378137|298.257222101
7087|Reseau Geodesique des Terres Australes et Antarctiques Francaises 2007|1113|GRS 1980|6378137|298.257222101
7088|Reseau Geodesique des Terres Australes et Antarctiques Francaises 2007|1113|GRS 1980|6378137|298.257222101
7133|Reseau Geodesique des Terres Australes et Antarctiques Francaises 2007|1113|GRS 1980|6378137|298.257222101
7135|Israeli Geodetic Datum 2005|1114|WGS 84|6378137|298.257223563
7136|Israeli Geodetic Datum 2005|1114|WGS 84|6378137|298.257223563
7138|Israeli Geodetic Datum 2005(2012)|1115|WGS 84|6378137|298.257223563
7139|Israeli Geodetic Datum 2005(2012)|1115|WGS 84|6378137|298.257223563
7372|Oman National Geodetic Datum 2014|1147|GRS 1980|6378137|298.257222101
7373|Oman National Geodetic Datum 2014|1147|GRS 1980|6378137|298.257222101
7657|World Geodetic System 1984 (G730)|1152|WGS 84|6378137|298.257223563
7659|World Geodetic System 1984 (G873)|1153|WGS 84|6378137|298.257223563
7661|World Geodetic System 1984 (G1150)|1154|WGS 84|6378137|298.257223563
7663|World Geodetic System 1984 (G1674)|1155|WGS 84|6378137|298.257223563
7665|World Geodetic System 1984 (G1762)|1156|WGS 84|6378137|298.257223563
7678|Parametry Zemli 1990.02|1157|PZ-90|6378136|298.257839303
7680|Parametry Zemli 1990.11|1158|PZ-90|6378136|298.257839303
7682|Geodezicheskaya Sistema Koordinat 2011|1159|GSK-2011|6378136.5|298.2564151
7683|Geodezicheskaya Sistema Koordinat 2011|1159|GSK-2011|6378136.5|298.2564151
7685|Kyrgyzstan Geodetic Datum 2006|1160|GRS 1980|6378137|298.257222101
7686|Kyrgyzstan Geodetic Datum 2006|1160|GRS 1980|6378137|298.257222101
7797|Bulgaria Geodetic System 2005|1167|GRS 1980|6378137|298.257222101
7798|Bulgaria Geodetic System 2005|1167|GRS 1980|6378137|298.257222101
7816|World Geodetic System 1984 (Transit)|1166|WGS 84|6378137|298.257223563
7843|Geocentric Datum of Australia 2020|1168|GRS 1980|6378137|298.257222101
7844|Geocentric Datum of Australia 2020|1168|GRS 1980|6378137|298.257222101
7880|St. Helena Tritan|1173|WGS 84|6378137|298.257223563
7881|St. Helena Tritan|1173|WGS 84|6378137|298.257223563
7885|St. Helena Geodetic Datum 2015|1174|GRS 1980|6378137|298.257222101
7886|St. Helena Geodetic Datum 2015|1174|GRS 1980|6378137|298.257222101
7900|International Terrestrial Reference Frame 1988|6647|GRS 1980|6378137|298.257222101
7901|International Terrestrial Reference Frame 1989|6648|GRS 1980|6378137|298.257222101
7902|International Terrestrial Reference Frame 1990|6649|GRS 1980|6378137|298.257222101
7903|International Terrestrial Reference Frame 1991|6650|GRS 1980|6378137|298.257222101
7904|International Terrestrial Reference Frame 1992|6651|GRS 1980|6378137|298.257222101
7905|International Terrestrial Reference Frame 1993|6652|GRS 1980|6378137|298.257222101
7906|International Terrestrial Reference Frame 1994|6653|GRS 1980|6378137|298.257222101
7907|International Terrestrial Reference Frame 1996|6654|GRS 1980|6378137|298.257222101
7908|International Terrestrial Reference Frame 1997|6655|GRS 1980|6378137|298.257222101
7909|International Terrestrial Reference Frame 2000|6656|GRS 1980|6378137|298.257222101
7910|International Terrestrial Reference Frame 2005|6896|GRS 1980|6378137|298.257222101
7911|International Terrestrial Reference Frame 2008|1061|GRS 1980|6378137|298.257222101
7912|International Terrestrial Reference Frame 2014|1165|GRS 1980|6378137|298.257222101
7915|European Terrestrial Reference Frame 1989|1178|GRS 1980|6378137|298.257222101
7917|European Terrestrial Reference Frame 1990|1179|GRS 1980|6378137|298.257222101
7919|European Terrestrial Reference Frame 1991|1180|GRS 1980|6378137|298.257222101
7921|European Terrestrial Reference Frame 1992|1181|GRS 1980|6378137|298.257222101
7923|European Terrestrial Reference Frame 1993|1182|GRS 1980|6378137|298.257222101
7925|European Terrestrial Reference Frame 1994|1183|GRS 1980|6378137|298.257222101
7927|European Terrestrial Reference Frame 1996|1184|GRS 1980|6378137|298.257222101
7929|European Terrestrial Reference Frame 1997|1185|GRS 1980|6378137|298.257222101
7931|European Terrestrial Reference Frame 2000|1186|GRS 1980|6378137|298.257222101
8042|Gusterberg (Ferro)|1188|Zach 1812|6376045|310|Ferro|-17.6666666666667
8043|St. Stephen (Ferro)|1189|Zach 1812|6376045|310|Ferro|-17.6666666666667
8085|Islands Net 2016|1187|GRS 1980|6378137|298.257222101
8086|Islands Net 2016|1187|GRS 1980|6378137|298.257222101
8231|North American Datum of 1983 (CSRS96)|1192|GRS 1980|6378137|298.257222101
8232|North American Datum of 1983 (CSRS96)|1192|GRS 1980|6378137|298.257222101
8235|North American Datum of 1983 (CSRS) version 2|1193|GRS 1980|6378137|298.257222101
8237|North American Datum of 1983 (CSRS) version 2|1193|GRS 1980|6378137|298.257222101
8239|North American Datum of 1983 (CSRS) version 3|1194|GRS 1980|6378137|298.257222101
8240|North American Datum of 1983 (CSRS) version 3|1194|GRS 1980|6378137|298.257222101
8244|North American Datum of 1983 (CSRS) version 4|1195|GRS 1980|6378137|298.257222101
8246|North American Datum of 1983 (CSRS) version 4|1195|GRS 1980|6378137|298.257222101
8248|North American Datum of 1983 (CSRS) version 5|1196|GRS 1980|6378137|298.257222101
8249|North American Datum of 1983 (CSRS) version 5|1196|GRS 1980|6378137|298.257222101
8251|North American Datum of 1983 (CSRS) version 6|1197|GRS 1980|6378137|298.257222101
8252|North American Datum of 1983 (CSRS) version 6|1197|GRS 1980|6378137|298.257222101
8254|North American Datum of 1983 (CSRS) version 7|1198|GRS 1980|6378137|298.257222101
8255|North American Datum of 1983 (CSRS) version 7|1198|GRS 1980|6378137|298.257222101
8351|System of the Unified Trigonometrical Cadastral Network [JTSK03]|1201|Bessel 1841|6377397.155|299.1528128
8399|European Terrestrial Reference Frame 2005|1204|GRS 1980|6378137|298.257222101
8403|European Terrestrial Reference Frame 2014|1206|GRS 1980|6378137|298.257222101
8426|Hong Kong Geodetic|1209|GRS 1980|6378137|298.257222101
8427|Hong Kong Geodetic|1209|GRS 1980|6378137|298.257222101
8428|Macao 1920|1207|International 1924|6378388|297
8430|Macao Geodetic Datum 2008|1208|GRS 1980|6378137|298.257222101
8431|Macao Geodetic Datum 2008|1208|GRS 1980|6378137|298.257222101
8449|NAD83 (High Accuracy Reference Network)|6152|GRS 1980|6378137|298.257222101
8542|NAD83 (Federal Base Network)|1211|GRS 1980|6378137|298.257222101
8544|NAD83 (High Accuracy Reference Network - Corrected)|1212|GRS 1980|6378137|298.257222101
8545|NAD83 (High Accuracy Reference Network - Corrected)|1212|GRS 1980|6378137|298.257222101
8684|Serbian Spatial Reference System 2000|1214|GRS 1980|6378137|298.257222101
8685|Serbian Spatial Reference System 2000|1214|GRS 1980|6378137|298.257222101
8694|Camacupa 2015|1217|Clarke 1880 (RGS)|6378249.145|293.465
8698|Reference System de Angola 2013|1220|GRS 1980|6378137|298.257222101
8699|Reference System de Angola 2013|1220|GRS 1980|6378137|298.257222101
8817|MOMRA Terrestrial Reference Frame 2000|1218|GRS 1980|6378137|298.257222101
8818|MOMRA Terrestrial Reference Frame 2000|1218|GRS 1980|6378137|298.257222101
8860|NAD83 (Federal Base Network)|1211|GRS 1980|6378137|298.257222101
8888|World Geodetic System 1984 (Transit)|1166|WGS 84|6378137|298.257223563
8899|Reseau Geodesique de Wallis et Futuna 1996|1223|GRS 1980|6378137|298.257222101
8900|Reseau Geodesique de Wallis et Futuna 1996|1223|GRS 1980|6378137|298.257222101
8901|Reseau Geodesique de Wallis et Futuna 1996|1223|GRS 1980|6378137|298.257222101
8902|Reseau Geodesique de Wallis et Futuna 1996|1223|GRS 1980|6378137|298.257222101
8906|CR-SIRGAS epoch 2014.59|1225|GRS 1980|6378137|298.257222101
8907|CR-SIRGAS epoch 2014.59|1225|GRS 1980|6378137|298.257222101
8916|SIRGAS Continuously Operating Network DGF00P01|1227|GRS 1980|6378137|298.257222101
8918|SIRGAS Continuously Operating Network DGF01P01|1228|GRS 1980|6378137|298.257222101
8920|SIRGAS Continuously Operating Network DGF01P02|1229|GRS 1980|6378137|298.257222101
8922|SIRGAS Continuously Operating Network DGF02P01|1230|GRS 1980|6378137|298.257222101
8924|SIRGAS Continuously Operating Network DGF04P01|1231|GRS 1980|6378137|298.257222101
8926|SIRGAS Continuously Operating Network DGF05P01|1232|GRS 1980|6378137|298.257222101
8928|SIRGAS Continuously Operating Network DGF06P01|1233|GRS 1980|6378137|298.257222101
8930|SIRGAS Continuously Operating Network DGF07P01|1234|GRS 1980|6378137|298.257222101
8932|SIRGAS Continuously Operating Network DGF08P01|1235|GRS 1980|6378137|298.257222101
8934|SIRGAS Continuously Operating Network SIR09P01|1236|GRS 1980|6378137|298.257222101
8936|SIRGAS Continuously Operating Network SIR10P01|1237|GRS 1980|6378137|298.257222101
8938|SIRGAS Continuously Operating Network SIR11P01|1238|GRS 1980|6378137|298.257222101
8940|SIRGAS Continuously Operating Network SIR13P01|1239|GRS 1980|6378137|298.257222101
8942|SIRGAS Continuously Operating Network SIR14P01|1240|GRS 1980|6378137|298.257222101
8944|SIRGAS Continuously Operating Network SIR15P01|1241|GRS 1980|6378137|298.257222101
8946|SIRGAS Continuously Operating Network SIR17P01|1242|GRS 1980|6378137|298.257222101
8948|SIRGAS-Chile realization 2 epoch 2010|1243|GRS 1980|6378137|298.257222101
8949|SIRGAS-Chile realization 2 epoch 2010|1243|GRS 1980|6378137|298.257222101
8972|SIRGAS Continuously Operating Network DGF00P01|1227|GRS 1980|6378137|298.257222101
8973|SIRGAS Continuously Operating Network DGF01P01|1228|GRS 1980|6378137|298.257222101
8974|SIRGAS Continuously Operating Network DGF01P02|1229|GRS 1980|6378137|298.257222101
8975|SIRGAS Continuously Operating Network DGF02P01|1230|GRS 1980|6378137|298.257222101
8976|SIRGAS Continuously Operating Network DGF04P01|1231|GRS 1980|6378137|298.257222101
8977|SIRGAS Continuously Operating Network DGF05P01|1232|GRS 1980|6378137|298.257222101
8978|SIRGAS Continuously Operating Network DGF06P01|1233|GRS 1980|6378137|298.257222101
8979|SIRGAS Continuously Operating Network DGF07P01|1234|GRS 1980|6378137|298.257222101
8980|SIRGAS Continuously Operating Network DGF08P01|1235|GRS 1980|6378137|298.257222101
8981|SIRGAS Continuously Operating Network SIR09P01|1236|GRS 1980|6378137|298.257222101
8982|SIRGAS Continuously Operating Network SIR10P01|1237|GRS 1980|6378137|298.257222101
8983|SIRGAS Continuously Operating Network SIR11P01|1238|GRS 1980|6378137|298.257222101
8984|SIRGAS Continuously Operating Network SIR13P01|1239|GRS 1980|6378137|298.257222101
8985|SIRGAS Continuously Operating Network SIR14P01|1240|GRS 1980|6378137|298.257222101
8986|SIRGAS Continuously Operating Network SIR15P01|1241|GRS 1980|6378137|298.257222101
8987|SIRGAS Continuously Operating Network SIR17P01|1242|GRS 1980|6378137|298.257222101
8988|International Terrestrial Reference Frame 1988|6647|GRS 1980|6378137|298.257222101
8989|International Terrestrial Reference Frame 1989|6648|GRS 1980|6378137|298.257222101
8990|International Terrestrial Reference Frame 1990|6649|GRS 1980|6378137|298.257222101
8991|International Terrestrial Reference Frame 1991|6650|GRS 1980|6378137|298.257222101
8992|International Terrestrial Reference Frame 1992|6651|GRS 1980|6378137|298.257222101
8993|International Terrestrial Reference Frame 1993|6652|GRS 1980|6378137|298.257222101
8994|International Terrestrial Reference Frame 1994|6653|GRS 1980|6378137|298.257222101
8995|International Terrestrial Reference Frame 1996|6654|GRS 1980|6378137|298.257222101
8996|International Terrestrial Reference Frame 1997|6655|GRS 1980|6378137|298.257222101
8997|International Terrestrial Reference Frame 2000|6656|GRS 1980|6378137|298.257222101
8998|International Terrestrial Reference Frame 2005|6896|GRS 1980|6378137|298.257222101
8999|International Terrestrial Reference Frame 2008|1061|GRS 1980|6378137|298.257222101
9000|International Terrestrial Reference Frame 2014|1165|GRS 1980|6378137|298.257222101
9002|IGS97|1244|GRS 1980|6378137|298.257222101
9003|IGS97|1244|GRS 1980|6378137|298.257222101
9005|IGS00|1245|GRS 1980|6378137|298.257222101
9006|IGS00|1245|GRS 1980|6378137|298.257222101
9008|IGb00|1246|GRS 1980|6378137|298.257222101
9009|IGb00|1246|GRS 1980|6378137|298.257222101
9011|IGS05|1247|GRS 1980|6378137|298.257222101
9012|IGS05|1247|GRS 1980|6378137|298.257222101
9013|IGS08|1141|GRS 1980|6378137|298.257222101
9014|IGS08|1141|GRS 1980|6378137|298.257222101
9016|IGb08|1248|GRS 1980|6378137|298.257222101
9017|IGb08|1248|GRS 1980|6378137|298.257222101
9018|IGS14|1191|GRS 1980|6378137|298.257222101
9019|IGS14|1191|GRS 1980|6378137|298.257222101
9053|World Geodetic System 1984 (G730)|1152|WGS 84|6378137|298.257223563
9054|World Geodetic System 1984 (G873)|1153|WGS 84|6378137|298.257223563
9055|World Geodetic System 1984 (G1150)|1154|WGS 84|6378137|298.257223563
9056|World Geodetic System 1984 (G1674)|1155|WGS 84|6378137|298.257223563
9057|World Geodetic System 1984 (G1762)|1156|WGS 84|6378137|298.257223563
9059|European Terrestrial Reference Frame 1989|1178|GRS 1980|6378137|298.257222101
9060|European Terrestrial Reference Frame 1990|1179|GRS 1980|6378137|298.257222101
9061|European Terrestrial Reference Frame 1991|1180|GRS 1980|6378137|298.257222101
9062|European Terrestrial Reference Frame 1992|1181|GRS 1980|6378137|298.257222101
9063|European Terrestrial Reference Frame 1993|1182|GRS 1980|6378137|298.257222101
9064|European Terrestrial Reference Frame 1994|1183|GRS 1980|6378137|298.257222101
9065|European Terrestrial Reference Frame 1996|1184|GRS 1980|6378137|298.257222101
9066|European Terrestrial Reference Frame 1997|1185|GRS 1980|6378137|298.257222101
9067|European Terrestrial Reference Frame 2000|1186|GRS 1980|6378137|298.257222101
9068|European Terrestrial Reference Frame 2005|1204|GRS 1980|6378137|298.257222101
9069|European Terrestrial Reference Frame 2014|1206|GRS 1980|6378137|298.257222101
9071|North American Datum of 1983 (MARP00)|1221|GRS 1980|6378137|298.257222101
9072|North American Datum of 1983 (MARP00)|1221|GRS 1980|6378137|298.257222101
9074|North American Datum of 1983 (PACP00)|1249|GRS 1980|6378137|298.257222101
9075|North American Datum of 1983 (PACP00)|1249|GRS 1980|6378137|298.257222101
9139|Kosovo Reference System 2001|1251|GRS 1980|6378137|298.257222101
9140|Kosovo Reference System 2001|1251|GRS 1980|6378137|298.257222101
9147|SIRGAS-Chile realization 3 epoch 2013|1252|GRS 1980|6378137|298.257222101
9148|SIRGAS-Chile realization 3 epoch 2013|1252|GRS 1980|6378137|298.257222101
9152|SIRGAS-Chile realization 4 epoch 2016|1253|GRS 1980|6378137|298.257222101
9153|SIRGAS-Chile realization 4 epoch 2016|1253|GRS 1980|6378137|298.257222101
9183|SIRGAS-Chile|1254|GRS 1980|6378137|298.257222101
9184|SIRGAS-Chile|1254|GRS 1980|6378137|298.257222101
9248|Tapi Aike|1257|International 1924|6378388|297
9251|Ministerio de Marina Norte|1258|International 1924|6378388|297
9253|Ministerio de Marina Sur|1259|International 1924|6378388|297
9267|Militar-Geographische Institut|6312|Bessel 1841|6377397.155|299.1528128
9293|Oman National Geodetic Datum 2017|1263|GRS 1980|6378137|298.257222101
9294|Oman National Geodetic Datum 2017|1263|GRS 1980|6378137|298.257222101
9299|HS2 Intermediate Reference Frame|1264|GRS 1980|6378137|298.257222101
9308|Australian Terrestrial Reference Frame 2014|1291|GRS 1980|6378137|298.257222101
9309|Australian Terrestrial Reference Frame 2014|1291|GRS 1980|6378137|298.257222101
9332|Kingdom of Saudi Arabia Geodetic Reference Frame 2017|1268|GRS 1980|6378137|298.257222101
9333|Kingdom of Saudi Arabia Geodetic Reference Frame 2017|1268|GRS 1980|6378137|298.257222101
9364|TPEN11 Intermediate Reference Frame|1266|GRS 1980|6378137|298.257222101
9372|MML07 Intermediate Reference Frame|1271|GRS 1980|6378137|298.257222101
9379|IGb14|1272|GRS 1980|6378137|298.257222101
9380|IGb14|1272|GRS 1980|6378137|298.257222101
9384|AbInvA96_2020 Intermediate Reference Frame|1273|GRS 1980|6378137|298.257222101
9403|Pico de las Nieves 1968|1286|International 1924|6378388|297
9453|GBK19 Intermediate Reference Frame|1289|GRS 1980|6378137|298.257222101
9469|Sistem Referensi Geospasial Indonesia 2013|1293|WGS 84|6378137|298.257223563
9470|Sistem Referensi Geospasial Indonesia 2013|1293|WGS 84|6378137|298.257223563
9474|Parametry Zemli 1990.02|1157|PZ-90|6378136|298.257839303
9475|Parametry Zemli 1990.11|1158|PZ-90|6378136|298.257839303
9546|Lyon Turin Ferroviaire 2004|1295|GRS 1980|6378137|298.257222101
9547|Lyon Turin Ferroviaire 2004|1295|GRS 1980|6378137|298.257222101
9695|Red Geodesica Para Mineria en Chile|1304|GRS 1980|6378137|298.257222101
9696|Red Geodesica Para Mineria en Chile|1304|GRS 1980|6378137|298.257222101
9701|ETRF2000 Poland|1305|GRS 1980|6378137|298.257222101
9702|ETRF2000 Poland|1305|GRS 1980|6378137|298.257222101
9739|EOS21 Intermediate Reference Frame|1308|GRS 1980|6378137|298.257222101
9754|World Geodetic System 1984 (G2139)|1309|WGS 84|6378137|298.257223563
9755|World Geodetic System 1984 (G2139)|1309|WGS 84|6378137|298.257223563
9758|ECML14_NB Intermediate Reference Frame|1310|GRS 1980|6378137|298.257222101
9763|EWR2 Intermediate Reference Frame|1311|GRS 1980|6378137|298.257222101
9776|Reseau Geodesique Francais 1993 v2|1312|GRS 1980|6378137|298.257222101
9777|Reseau Geodesique Francais 1993 v2|1312|GRS 1980|6378137|298.257222101
9778|Reseau Geodesique Francais 1993 v2|1312|GRS 1980|6378137|298.257222101
9779|Reseau Geodesique Francais 1993 v2|1312|GRS 1980|6378137|298.257222101
9781|Reseau Geodesique Francais 1993 v2b|1313|GRS 1980|6378137|298.257222101
9782|Reseau Geodesique Francais 1993 v2b|1313|GRS 1980|6378137|298.257222101
9783|Reseau Geodesique Francais 1993 v2b|1313|GRS 1980|6378137|298.257222101
9784|Reseau Geodesique Francais 1993 v2b|1313|GRS 1980|6378137|298.257222101
9866|MRH21 Intermediate Reference Frame|1314|GRS 1980|6378137|298.257222101
9871|MOLDOR11 Intermediate Reference Frame|1315|GRS 1980|6378137|298.257222101
9893|Luxembourg Reference Frame|6181|International 1924|6378388|297
9939|EBBWV14 Intermediate Reference Frame|1319|GRS 1980|6378137|298.257222101
9964|HULLEE13 Intermediate Reference Frame|1317|GRS 1980|6378137|298.257222101
9969|SCM22 Intermediate Reference Frame|1320|GRS 1980|6378137|298.257222101
9974|FNL22 Intermediate Reference Frame|1321|GRS 1980|6378137|298.257222101
9989|International Terrestrial Reference Frame 2020|1322|GRS 1980|6378137|298.257222101
9990|International Terrestrial Reference Frame 2020|1322|GRS 1980|6378137|298.257222101
10158|System 34 Jylland Intermediate Datum|1332|International 1924|6378388|297
10175|DoPw22 Intermediate Reference Frame|1334|GRS 1980|6378137|298.257222101
10177|IGS20|1333|GRS 1980|6378137|298.257222101
10178|IGS20|1333|GRS 1980|6378137|298.257222101
10185|ShAb07 Intermediate Reference Frame|1335|GRS 1980|6378137|298.257222101
10191|CNH22 Intermediate Reference Frame|1336|GRS 1980|6378137|298.257222101
10196|CWS13 Intermediate Reference Frame|1338|GRS 1980|6378137|298.257222101
10204|DIBA15 Intermediate Reference Frame|1339|GRS 1980|6378137|298.257222101
10209|GWPBS22 Intermediate Reference Frame|1340|GRS 1980|6378137|298.257222101
10214|GWWAB22 Intermediate Reference Frame|1341|GRS 1980|6378137|298.257222101
10219|GWWWA22 Intermediate Reference Frame|1342|GRS 1980|6378137|298.257222101
10224|MALS09 Intermediate Reference Frame|1343|GRS 1980|6378137|298.257222101
10229|OxWo08 Intermediate Reference Frame|1344|GRS 1980|6378137|298.257222101
10237|SYC20 Intermediate Reference Frame|1345|GRS 1980|6378137|298.257222101
10249|System 34 Sjaelland Intermediate Datum|1337|International 1924|6378388|297
10252|System 45 Bornholm Intermediate Datum|1346|International 1924|6378388|297
10256|Generalstabens System Intermediate Datum|1347|Danish 1876|6377019.27|300
10260|Generalstabens System Bornholm Intermediate Datum|1348|Danish 1876|6377019.27|300
10265|Copenhagen Commune Intermediate Datum|1349|Danish 1876|6377019.27|300
10268|Ostenfeld  Intermediate Datum|1350|Bessel 1841|6377397.155|299.1528128
10272|SMITB20 Intermediate Reference Frame|1351|GRS 1980|6378137|298.257222101
10277|RBEPP12 Intermediate Reference Frame|1352|GRS 1980|6378137|298.257222101
10283|ETRS89/DREF91 Realization 2016|1353|GRS 1980|6378137|298.257222101
10284|ETRS89/DREF91 Realization 2016|1353|GRS 1980|6378137|298.257222101
10298|Sonatrach Reference Frame 2020|1355|GRS 1980|6378137|298.257222101
10299|Sonatrach Reference Frame 2020|1355|GRS 1980|6378137|298.257222101
10300|Reseau Geodesique de Nouvelle Caledonie 91-93|6749|GRS 1980|6378137|298.257222101
10304|Latvian coordinate system 2020|1356|GRS 1980|6378137|298.257222101
10305|Latvian coordinate system 2020|1356|GRS 1980|6378137|298.257222101
10307|Reseau Geodesique de Nouvelle Caledonie 91-93|6749|GRS 1980|6378137|298.257222101
10309|Reseau Geodesique de Nouvelle Caledonie 2015|1357|GRS 1980|6378137|298.257222101
10310|Reseau Geodesique de Nouvelle Caledonie 2015|1357|GRS 1980|6378137|298.257222101
10311|Reseau Geodesique de Nouvelle Caledonie 2015|1357|GRS 1980|6378137|298.257222101
10312|Reseau Geodesique de Nouvelle Caledonie 2015|1357|GRS 1980|6378137|298.257222101
10327|BH_ETRS89|1358|GRS 1980|6378137|298.257222101
10328|BH_ETRS89|1358|GRS 1980|6378137|298.257222101
10345|Hughes 1980|1359|Hughes 1980|6378273|298.279411123064
10346|NSIDC International 1924 Authalic Sphere|1360|International 1924 Authalic Sphere|6371228|0
10413|North American Datum of 1983 (CSRS) version 8|1365|GRS 1980|6378137|298.257222101
10414|North American Datum of 1983 (CSRS) version 8|1365|GRS 1980|6378137|298.257222101
10468|COV23 Intermediate Reference Frame|1366|GRS 1980|6378137|298.257222101
10474|Brenner Base Tunnel 2000|1367|WGS 84|6378137|298.257223563
10475|Brenner Base Tunnel 2000|1367|WGS 84|6378137|298.257223563
10570|European Terrestrial Reference Frame 2020|1382|GRS 1980|6378137|298.257222101
10571|European Terrestrial Reference Frame 2020|1382|GRS 1980|6378137|298.257222101
10605|World Geodetic System 1984 (G2296)|1383|WGS 84|6378137|298.257223563
10606|World Geodetic System 1984 (G2296)|1383|WGS 84|6378137|298.257223563
10623|ECML14 Intermediate Reference Frame|1385|GRS 1980|6378137|298.257222101
10628|WC05 Intermediate Reference Frame|1386|GRS 1980|6378137|298.257222101
10635|Saba|1379|International 1924|6378388|297
10636|Saba|1379|International 1924|6378388|297
10638|BES2020 Saba|1380|GRS 1980|6378137|298.257222101
10639|BES2020 Saba|1380|GRS 1980|6378137|298.257222101
10670|Mayotte Geodetic Reference Frame 2023|1389|GRS 1980|6378137|298.257222101
10671|Mayotte Geodetic Reference Frame 2023|1389|GRS 1980|6378137|298.257222101
10672|Mayotte Geodetic Reference Frame 2023|1389|GRS 1980|6378137|298.257222101
10673|Mayotte Geodetic Reference Frame 2023|1389|GRS 1980|6378137|298.257222101
10689|EUREF-FIN|1391|GRS 1980|6378137|298.257222101
10690|EUREF-FIN|1391|GRS 1980|6378137|298.257222101
10724|Uzbekistan Geodetic Datum 2024|1392|GRS 1980|6378137|298.257222101
10725|Uzbekistan Geodetic Datum 2024|1392|GRS 1980|6378137|298.257222101
10735|Sint Eustatius|1393|International 1924|6378388|297
10736|Sint Eustatius|1393|International 1924|6378388|297
10738|BES2020 Sint Eustatius|1394|GRS 1980|6378137|298.257222101
10739|BES2020 Sint Eustatius|1394|GRS 1980|6378137|298.257222101
10758|Bonaire|1396|International 1924|6378388|297
10761|Bonaire 2004|1397|GRS 1980|6378137|298.257222101
10762|Bonaire 2004|1397|GRS 1980|6378137|298.257222101
10780|International Terrestrial Reference Frame 2020-u2023|1399|GRS 1980|6378137|298.257222101
10781|International Terrestrial Reference Frame 2020-u2023|1399|GRS 1980|6378137|298.257222101
10784|IGb20|1400|GRS 1980|6378137|298.257222101
10785|IGb20|1400|GRS 1980|6378137|298.257222101
10790|Uganda Geodetic Reference Frame|1401|GRS 1980|6378137|298.257222101
10791|Uganda Geodetic Reference Frame|1401|GRS 1980|6378137|298.257222101
10799|Liberia Reference Frame 2021|1402|GRS 1980|6378137|298.257222101
10800|Liberia Reference Frame 2021|1402|GRS 1980|6378137|298.257222101
10806|Nordic Geodetic Commission ETRF14|1403|GRS 1980|6378137|298.257222101
10807|Nordic Geodetic Commission ETRF14|1403|GRS 1980|6378137|298.257222101
10830|Georgia Geodetic Datum|1404|GRS 1980|6378137|298.257222101
10831|Georgia Geodetic Datum|1404|GRS 1980|6378137|298.257222101
10849|EWR3 Intermediate Reference Frame|1405|GRS 1980|6378137|298.257222101
10860|WSPG Intermediate Reference Frame|1406|GRS 1980|6378137|298.257222101
10874|ETRS89-NOR [EUREF89]|1407|GRS 1980|6378137|298.257222101
10875|ETRS89-NOR [EUREF89]|1407|GRS 1980|6378137|298.257222101
10891|ETRS89-DNK|1412|GRS 1980|6378137|298.257222101
10892|ETRS89-DNK|1412|GRS 1980|6378137|298.257222101
10898|Asse geodetic datum 2025|1413|Bessel 1841|6377397.155|299.1528128
10909|California Spatial Reference Network epoch 2025.0 (NAD83 2011)|1414|GRS 1980|6378137|298.257222101
10910|California Spatial Reference Network epoch 2025.0 (NAD83 2011)|1414|GRS 1980|6378137|298.257222101
10940|Kazakhstan Terrestrial Reference Frame 2023|1417|GRS 1980|6378137|298.257222101
10941|Kazakhstan Terrestrial Reference Frame 2023|1417|GRS 1980|6378137|298.257222101
10951|California Spatial Reference Network epoch 2025.0 (ITRF2020) |1418|GRS 1980|6378137|298.257222101
10952|California Spatial Reference Network epoch 2025.0 (ITRF2020) |1418|GRS 1980|6378137|298.257222101
10955|Greenland Reference 1996 (1996)|1420|GRS 1980|6378137|298.257222101
10956|Greenland Reference 1996 (1996)|1420|GRS 1980|6378137|298.257222101
10958|Greenland Reference 1996 (2021)|1419|GRS 1980|6378137|298.257222101
10959|Greenland Reference 1996 (2021)|1419|GRS 1980|6378137|298.257222101
10967|North American Terrestrial Reference Frame of 2022|1422|GRS 1980|6378137|298.257222101
10968|North American Terrestrial Reference Frame of 2022|1422|GRS 1980|6378137|298.257222101
11042|CR-SIRGAS epoch 2019.24|1428|GRS 1980|6378137|298.257222101
11043|CR-SIRGAS epoch 2019.24|1428|GRS 1980|6378137|298.257222101
20033|MWC18 Intermediate Reference Frame|1324|GRS 1980|6378137|298.257222101
20040|SIRGAS-Chile realization 5 epoch 2021|1327|GRS 1980|6378137|298.257222101
20041|SIRGAS-Chile realization 5 epoch 2021|1327|GRS 1980|6378137|298.257222101
20045|Marco Geocentrico Nacional de Referencia 2018|1329|GRS 1980|6378137|298.257222101
20046|Marco Geocentrico Nacional de Referencia 2018|1329|GRS 1980|6378137|298.257222101
`;
