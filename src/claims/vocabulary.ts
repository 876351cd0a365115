const LONGEST_NAME = 200

/** Lower-case words without accents or punctuation: `Schadenhöhe_EUR` and `claimID` give two each. */
export const fold = (text: string): string =>
  text
    .slice(0, LONGEST_NAME)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()

/** In a list of words, `*` stands for the rest of a compound and `_` for an optional space. */
const alternatives = (list: string): string =>
  `(?:${list.split(/\s+/).join('|').replaceAll('*', '\\S*').replaceAll('_', ' ?')})`

const words = (list: string): RegExp => new RegExp(`(?:^| )${alternatives(list)}(?: |$)`)

/** What a header says that its column holds. `claim` alone may head amounts or references. */
export type Role = 'amount' | 'claim' | 'date' | 'year' | 'currency' | 'other' | 'unknown'

/** The first match decides, so "Loss date" is a date, "Claim no" no amount and "Policy amount" no claim. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['amount', words('paid_to_date incurred_to_date')],
  [
    'date',
    words('*date dates date_of* *datum *dato fecha data dt dol time times timestamp occurred when *tag'),
  ],
  ['year', words('*year years yr ay *jahr annee ano anno *jaar ar aar rok exercice')],
  ['date', words('month monat mois period day')],
  [
    'other',
    words(`id ids id_pol claimid policyid no nr nb n num *number *nummer numero ref reference index row key unnamed
      code zip postcode plz count counts anzahl nombre freq* age ratio rate percent pct days quarter week
      premium* pramie prime exposure deductible excess retention limit sum_insured insured_value tiv
      versicherungssumme selbstbehalt franchise veh* policy_amount`),
  ],
  [
    'amount',
    words(`*amount* amt loss losses paid payment* payout* incurred reserve* outstanding cost* severity
      total gross net ultimate indemnity damage* *betrag *hohe *hoehe *summe *aufwand *zahlung* *kosten montant*
      cout* charge* importe monto coste importo *bedrag *belopp *beløb *beløp valor kwota`),
  ],
  // "Engine size" and "Property value" are no amounts.
  ['amount', /(?:^|(?:claims?|schaden) ?|loss|damage)(?:size|value)(?: |$)/],
  ['currency', words('currency ccy wahrung devise valuta moneda')],
  ['other', words('policy police contract vertrag')],
  ['claim', words('claim claims schaden sinistre* siniestro* sinistro skade schade')],
]

export function roleOf(header: string): Role {
  if (header.includes('#') && !header.startsWith('# ')) return 'other'
  const match = (name: string): Role => ROLES.find(([, pattern]) => pattern.test(name))?.[0] ?? 'unknown'
  // "Loss after deductible" and "Amount (year-end prices)" are amounts, whatever their qualifiers say.
  const head = fold(header.replace(/[([].*/s, '')).replace(
    / (?:net of|after|before|(?:in )?excess of|incl|excl).*/,
    '',
  )
  return match(head) === 'amount' ? 'amount' : match(fold(header))
}

const OCCURRENCE = words(
  'loss accident occur* incident event dol ay schaden* unfall* ereignis* survenance sinistre',
)
const AFTERWARDS = words(
  'report* notif* paid pay* settle* clos* open* entry enter* updat* melde* zahl* declaration',
)
const POLICY_YEAR = words('policy_year underwriting_year uw_year')
const UNRELATED = words(`birth* dob geburt* naissance policy inception expir* renewal effective veh* car model
  built build* construction bau* export* print* development dev`)

/** How well a date's header fits the day of the loss: 3 is best, and 0 has nothing to do with it. */
export function dateRank(header: string): number {
  const name = fold(header)
  if (POLICY_YEAR.test(name)) return 1
  if (UNRELATED.test(name)) return 0
  if (AFTERWARDS.test(name)) return 1
  return OCCURRENCE.test(name) ? 3 : 2
}

const SUMMARY_WORDS =
  alternatives(`grand_total sub_total* total totals totale totaal sum summe gesamt* insgesamt
  zwischensumme ergebnis somme sous_total suma summa i_alt razem average mean median count min max minimum
  maximum mittelwert moyenne`)
const SUMMARY_LABEL = new RegExp(`^${SUMMARY_WORDS}(?: |$)| (?:total|ergebnis)$`)

/** Whether a cell could label a total or another statistic. "Total loss" could, so the row decides. */
export const isSummaryLabel = (text: string): boolean => SUMMARY_LABEL.test(fold(text))

export const isClaimsSheet = (name: string): boolean =>
  words('claim* loss* schaden* sinistre* data daten').test(fold(name))

export const isSideSheet = (name: string): boolean =>
  words('summary total* pivot* note* read_me info* about cover lookup* legend overview ubersicht').test(
    fold(name),
  )
