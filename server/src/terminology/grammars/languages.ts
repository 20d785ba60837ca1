// Language tags, by the grammar of BCP 47 and the two-letter codes that it takes from ISO 639 and ISO 3166.
import type { Grammar, GrammarFault } from './grammar';

const TWO_LETTER_LANGUAGES = `
aa ab ae af ak am an ar as av ay az ba be bg bh bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de dv
dz ee el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig
ii ik in io is it iu iw ja ji jv jw ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt
lu lv mg mh mi mk ml mn mo mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps pt
qu rm rn ro ru rw sa sc sd se sg sh si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to
tr ts tt tw ty ug uk ur uz ve vi vo wa wo xh yi yo za zh zu`;
const TWO_LETTER_REGIONS = `
AC AD AE AF AG AI AL AM AN AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS
BT BU BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CP CQ CR CS CU CV CW CX CY CZ DD DE DG DJ DK DM
DO DZ EA EC EE EG EH ER ES ET EU EZ FI FJ FK FM FO FR FX GA GB GD GE GF GG GH GI GL GM GN GP GQ GR GS
GT GU GW GY HK HM HN HR HT HU IC ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG KH KI KM KN KP KR KW
KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX
MY MZ NA NC NE NF NG NI NL NO NP NR NT NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS
RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO SR SS ST SU SV SX SY SZ TA TC TD TF TG TH TJ TK TL TM
TN TO TP TR TT TV TW TZ UA UG UM UN US UY UZ VA VC VE VG VI VN VU WF WS YD YE YT YU ZA ZM ZR ZW ZZ`;
const PRIVATE_REGION = /^(AA|Q[M-Z]|X[A-Z])$/;
/** Only these languages have three-letter subtags of their own. */
const MACROLANGUAGES = ['ar', 'kok', 'lv', 'ms', 'sgn', 'sw', 'uz', 'zh'];
/** Where a language has two letters, BCP 47 does not take its three. */
const SHORTER: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ar: 'ara arabic',
    da: 'dan danish',
    de: 'deu ger german',
    en: 'eng english',
    es: 'spa spanish',
    fi: 'fin finnish',
    fr: 'fra fre french',
    it: 'ita italian',
    ja: 'jpn japanese',
    nl: 'nld dut dutch',
    no: 'nor norwegian',
    pl: 'pol polish',
    pt: 'por portuguese',
    ru: 'rus russian',
    sv: 'swe swedish',
    zh: 'zho chi chinese',
  }).flatMap(([short, long]) => long.split(' ').map((name) => [name, short] as const)),
);

const TAG =
  /^([a-z]{2,3})(-[a-z]{3})?(?:-[a-z]{4})?(?:-([a-z]{2})|-\d{3})?(?:-(?:[a-z\d]{5,8}|\d[a-z\d]{3}))*(?:-[a-wyz\d](?:-[a-z\d]{2,8})+)*(?:-x(?:-[a-z\d]{1,8})+)?$/i;
/** Private tags, and those from before the grammar. */
const IRREGULAR = /^([xi](-[a-z\d]{1,8})+|en-GB-oed|sgn-(BE-FR|BE-NL|CH-DE)|no-(bok|nyn)|zh-min-nan)$/i;

function reasonAgainst(tag: string): string | undefined {
  if (IRREGULAR.test(tag)) return undefined;
  const [, written, extended, region] = TAG.exec(tag) ?? [];
  const language = written?.toLowerCase();
  if (!language || (extended && !MACROLANGUAGES.includes(language)))
    return 'a tag is a language, perhaps with a hyphen and a region, such as en or en-US';
  if (SHORTER.has(language) || (language.length === 2 && !TWO_LETTER_LANGUAGES.includes(language)))
    return `no language has the code ${written}`;
  const upper = region?.toUpperCase();
  if (upper && !TWO_LETTER_REGIONS.includes(upper) && !PRIVATE_REGION.test(upper))
    return `no region has the code ${region}`;
  return undefined;
}

/** As in `zh-Hant-TW`. What follows a single letter is all in lower case. */
export function inUsualCase(tag: string): string {
  const parts = tag.toLowerCase().split('-');
  const end = parts.findIndex((part) => part.length === 1);
  return parts
    .map((part, index) => {
      if (index === 0 || (end >= 0 && index > end)) return part;
      if (part.length === 2) return part.toUpperCase();
      return part.length === 4 ? part[0].toUpperCase() + part.slice(1) : part;
    })
    .join('-');
}

function faultOf(tag: string): GrammarFault | undefined {
  const reason = reasonAgainst(tag);
  if (!reason) return undefined;
  const hyphenated = inUsualCase(tag.trim().replace(/[_ ]/g, '-'));
  const mended = hyphenated.replace(/^[a-z]+/, (name) => SHORTER.get(name) ?? name).replace(/-UK\b/, '-GB');
  return { reason, suggestions: reasonAgainst(mended) ? [] : [mended], isCertain: mended === hyphenated };
}

export const LANGUAGE_GRAMMAR: Grammar = {
  noun: 'a language tag',
  isExhaustive: true,
  ignoresCase: true,
  faultOf,
};
