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

export const words = (list: string): RegExp => new RegExp(`(?:^| )${alternatives(list)}(?: |$)`)

/** What a header says that its column holds. `claim` alone may head amounts or references, and `side` is money beside the claim. */
export type Role = 'amount' | 'side' | 'claim' | 'date' | 'year' | 'currency' | 'other' | 'unknown'

/** The first match decides, so "Loss date" is a date, "Claim no" no amount and "Policy amount" no claim. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ['amount', words('paid_to_date incurred_to_date')],
  [
    'date',
    words(
      '*date dates date_of* *datum *dato fecha data dt dol time times timestamp occurred when *tag as_at as_of',
    ),
  ],
  ['year', words('*year years yr ay *jahr annee ano anno *jaar ar aar rok exercice')],
  ['date', words('month monat mois period day mes mese maand jour dia giorno')],
  [
    'other',
    words(`id ids id_pol claimid policyid no nr nb n num *number *nummer numero ref reference index row key unnamed
      code zip postcode plz count counts anzahl nombre freq* age ratio rate percent pct days quarter week
      premium* pramie prime exposure deductible excess retention limit sum_insured insured_value tiv
      versicherungssumme selbstbehalt franchise veh* policy_amount nclaims numclaims aantal antal *anzahl
      quartal trimestre semester semestre lag censor* deckungssumme plafond massimale limite`),
  ],
  [
    'amount',
    words(`*amount* amt loss losses paid payment* payout* incurred cost* severity
      total gross net ultimate indemnity damage* *betrag *hohe *hoehe *summe *aufwand *zahlung* *kosten montant*
      cout* charge* importe monto coste importo *bedrag *belopp *beløb *beløp valor kwota reglement* indemni* pagado pagato pago pagos
      betaald *betaling* *entschadigung`),
  ],
  // "Engine size" and "Property value" are no amounts.
  ['amount', /(?:^|(?:claims?|schaden) ?|loss|damage)(?:size|value)(?: |$)/],
  ['currency', words('currency ccy wahrung devise valuta moneda')],
  ['other', words('policy police contract vertrag')],
  ['claim', words('claim claims schaden sinistre* siniestro* sinistro sinistri skade skada schade szkoda')],
]

/** Money that goes with a claim and is not its size. */
const RESERVES = `*reserv* outstanding os ibnr rbns *ruckstellung* *rueckstellung* provision* riserv* rezerw*
  voorziening* pendiente`
const RESERVE = words(RESERVES)
const SIDE_MONEY = words(`${RESERVES} recover* recoup* salvage* subrog* refund* reinsur* ceded retained legal
  lawyer* attorney* defen[cs]e litigation court expense* alae ulae lae dcc fee fees handling adjust(?:er|ing|ment)*
  admin* survey* expert* commission* tax vat interest insured(?!_(?:loss|claim|damage)) assured cover_amount
  coverage_amount *regress* *erlos* ruckvers* rueckvers* anwalt* rechts* gericht* prozess* gutacht* *regulierungs*
  bearbeitungs* nebenkosten *gebuhr* pramien* praemie* beitrag* selbstbeh* selbstbet* versicherte* recours recuper*
  frais honorair* assure assuree assures reassur* recobr* salvament* gastos honorarios asegurad* reasegur* prima
  franquicia deducible rivals* spese legali assicurat* premio franchigia despesas segurad* verhaal* verzekerd*
  juridisch* eigen_risico premie* forsikringssum forsakringsbelopp sjalvrisk* selvrisiko egenandel`)
/** What follows says what an amount includes or leaves out, as in "Loss net of recoveries". */
const QUALIFIER = new RegExp(
  ` ${alternatives(`(?:net|gross)_of after before (?:in_)?excess_of incl* excl* and plus less with without inkl* exkl*
  nach vor ohne und hors net_de avant apres et con sin`)} .*`,
)
const subjectOf = (header: string): string => fold(header.replace(/[&+]/g, ' and ')).replace(QUALIFIER, '')

export const isReserve = (header: string): boolean => RESERVE.test(subjectOf(header))

export function roleOf(header: string): Role {
  const role = broadRoleOf(header)
  return ['amount', 'claim', 'unknown'].includes(role) && SIDE_MONEY.test(subjectOf(header)) ? 'side' : role
}

function broadRoleOf(header: string): Role {
  if (header.includes('#') && !header.startsWith('# ')) return 'other'
  const match = (name: string): Role => ROLES.find(([, pattern]) => pattern.test(name))?.[0] ?? 'unknown'
  // "Loss after deductible" and "Amount (year-end prices)" are amounts, whatever their qualifiers say.
  const head = subjectOf(header.replace(/[([].*/s, ''))
  return match(head) === 'amount' ? 'amount' : match(fold(header))
}

const SUMMARY_WORDS =
  alternatives(`grand_total sub_total* total totals totale totaal sum summe gesamt* insgesamt
  zwischensumme ergebnis somme sous_total suma summa i_alt razem average mean median count min max minimum
  maximum mittelwert moyenne`)
const SUMMARY_LABEL = new RegExp(`^${SUMMARY_WORDS}(?: |$)| (?:total|ergebnis)$`)

const TOTAL_LOSS = words(`total_loss total_theft total_damage total_write_off total_fire total_destruction
  total_disab* total_permanent (?:perdida|perda|siniestro|robo|roubo|dano|vol|incendio)_total totaal_verlies`)

/** What every label of a sum contains, unlike that of a mean or a count. It is quick, so it is tested first. */
export const LIKE_A_SUM = /tot|s[ou]m|gesamt|ergebnis|i alt|razem/i

/** Whether a cell names the type of claim in which all is lost. */
export const isTotalLoss = (text: string): boolean => TOTAL_LOSS.test(fold(text))

/** Whether a cell could label a total or another statistic. */
export const isSummaryLabel = (text: string): boolean => SUMMARY_LABEL.test(fold(text)) && !isTotalLoss(text)

export const isClaimsSheet = (name: string): boolean =>
  words('claim* loss* schaden* sinistre* data daten').test(fold(name))

export const isSideSheet = (name: string): boolean =>
  words('summary total* pivot* note* read_me info* about cover lookup* legend overview ubersicht').test(
    fold(name),
  )
