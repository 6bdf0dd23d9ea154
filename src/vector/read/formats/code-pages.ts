// The encoding of a dBASE table's text.
import { attempt } from "../../../base/attempt.js";
import { tidyName } from "../../../geo/errors.js";
import { decodeUtf8OrWindows1252, decodeWindows1252 } from "../../../io/text.js";

type DecodeBytes = (bytes: Uint8Array) => string;

/**
 * The language bytes of each code page. Those of Windows-1252 are left out, since programs also set them on UTF-8, and
 * the default reads both.
 */
const LANGUAGES: Record<number, number[]> = {
  437: [1, 9, 11, 13, 15, 17, 21, 24, 25, 27],
  737: [106],
  850: [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55],
  852: [31, 34, 35, 64, 100, 135],
  857: [107, 136],
  860: [36],
  861: [103],
  863: [28, 108],
  865: [8, 23, 102],
  866: [38, 101],
  874: [80, 124],
  932: [19, 123],
  936: [77, 122],
  949: [78, 121],
  950: [79, 120],
  1250: [200],
  1251: [201],
  1253: [203],
  1254: [202],
  1255: [125],
  1256: [126],
  1257: [204],
};

/** What `TextDecoder` calls the code pages that are not windows-N. */
const LABELS: Record<number, string> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  20866: "koi8-r",
  54936: "gb18030",
  65001: "utf-8",
};

/** The upper halves of the usual DOS code pages, which `TextDecoder` lacks. */
const DOS_PAGES: Record<number, string> = {
  437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
  852:
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐" +
    "└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0",
};

/** By a name as a .cpg has it: UTF-8, 1252, ANSI 1251, CP936, 88591, ISO-8859-2, Big5. */
function findDecoder(name: string): DecodeBytes | undefined {
  const iso = /^(?:iso)?[-_ ]?8859[-_ ]?(\d+)$/i.exec(name)?.[1];
  const page = Number(/^(?:ansi|oem|cp|ibm|windows)?[-_ ]?(\d+)$/i.exec(name)?.[1]);
  const upper = DOS_PAGES[page];
  if (upper) return (bytes) => Array.from(bytes, (byte) => upper[byte - 128] ?? String.fromCharCode(byte)).join("");
  const label = iso
    ? `iso-8859-${iso}`
    : page
      ? (LABELS[page] ?? `windows-${page}`)
      : name.replace(/^utf.8$/i, "utf-8");
  const decoder = attempt(() => new TextDecoder(label));
  if (decoder?.encoding === "windows-1252") return decodeWindows1252;
  return decoder && ((bytes) => decoder.decode(bytes));
}

/** By the .cpg, or else the table's language byte. With neither, each value is UTF-8 or else Windows-1252. */
export function createTextDecoder(
  cpg: string | undefined,
  language: number,
  warn: (fault: string) => void,
): DecodeBytes {
  const stated = cpg?.trim() || Object.keys(LANGUAGES).find((page) => LANGUAGES[Number(page)].includes(language));
  const decode = stated ? findDecoder(stated) : decodeUtf8OrWindows1252;
  let hasWarned = false;
  return (bytes) => {
    if (bytes.every((byte) => byte < 128)) return Reflect.apply(String.fromCharCode, null, bytes);
    const text = (decode ?? decodeUtf8OrWindows1252)(bytes);
    if (stated && !hasWarned && (!decode || text.includes("\ufffd"))) {
      hasWarned = true;
      const fault = decode ? "has text that is not in its stated encoding," : "has an encoding that is not known,";
      warn(
        `${fault} ${tidyName(stated)}, so accents may be wrong. Name the right one in the .cpg, or save it as UTF-8.`,
      );
    }
    return text;
  };
}
