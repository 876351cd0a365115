/** What a header says beyond its role: which date it is, and how its rows stand to claims. */
import { isUnit } from './parse-amount.js'
import { fold, words } from './vocabulary.js'

type HeaderTest = (header: string) => boolean

const mentions = (list: string): HeaderTest => {
  const pattern = words(list)
  return (header) => pattern.test(fold(header))
}

/** The whole header is one of these, once its linking words and spaces are gone. */
const reads = (...forms: string[]): HeaderTest => {
  const pattern = new RegExp(`^(?:${forms.join('|')})$`)
  return (header) =>
    pattern.test(
      fold(header.replace(/#|n[°º]/gi, ' no ')).replace(/\b(?:of|the|de|du|des|der|di|del|do|van)\b| /g, ''),
    )
}

const CLAIM =
  '(?:claim|clm|loss|case|file|schadens?(?:fall)?|sinistre|dossier|siniestro|expediente|sinistro|schade|skade|szkody)'
const CLAIMS =
  '(?:claims|losses|cases|schaden|schaeden|(?:schaden)?fa?e?lle|sinistres|siniestros|sinistri|sinistros|schades|schaden|skader|skador)'
const REFERENCE = '(?:id|identifier|no|nr|nbr|num|number|nummer|numero|ref|reference|key)'
const COUNT =
  '(?:counts?|cnt|nb|freq|frequency|frequence|frecuencia|frequenza|haufigkeit|(?:an)?zahl|nombre|nbre|aantal|antal|cantidad)'

// Rows and claims
export const namesClaimId = reads(
  `${CLAIM}${REFERENCE}{1,2}`,
  `${REFERENCE}${CLAIM}`,
  'claims(?:id|ref|reference)',
)
export const namesSomeId = reads(REFERENCE, `(?:event|accident|incident|occurrence)${REFERENCE}`)
export const namesReference = reads('id', 'ref', 'reference(?:no|number)?', 'refno')
export const namesPolicy = reads(
  `${REFERENCE}?(?:pol|policy|police|poliza|polizza|polis|contract|contrat|vertrags?)${REFERENCE}?`,
)
export const namesCount = reads(
  `(?:${CLAIM}|${CLAIMS})?${COUNT}`,
  `(?:total)?${COUNT}(?:${CLAIM}|${CLAIMS})`,
  `(?:total)?(?:n|no|nr|num|number|numero)${CLAIMS}`,
)
/** Headers that some files give to counts, and others to references. */
export const mayNameCount = reads(
  'n',
  'number',
  'weights?',
  'occurrences',
  'observations',
  `(?:reported|closed|settled)?${CLAIMS}`,
)
/** "Claim" or "Claims (EUR)", but not "Claim type". */
export const namesClaimAlone: HeaderTest = (header) =>
  fold(header)
    .split(' ')
    .filter((word) => word !== 'in' && !isUnit(word)).length === 1
export const namesPart = mentions(`cover* claimant* peril* head section component feature garantie* deckung*
  cobertura garanzia type category`)
export const namesExposure = mentions('exposure* expo premium* policies insureds holders jahreseinheiten')
export const namesBand = mentions('band range bracket interval class klasse tranche tramo size')

// Amounts
export const namesPayment = mentions(`payment payments increment* incr transaction* movement* change instal*
  *zahlung reglement paiement versement pago pagamento *betaling`)
export const namesPaid = mentions('paid payment* *zahlung* *zahlt reglement* paye* pagado pagato betaald')
export const namesCumulative = mentions('cum cumul* kumul* acumul* to_date ytd itd')
export const namesEstimate = mentions('incurred ultimate estimate* *aufwand charge* incurrido')
export const namesTotal = mentions('total* aggregate* agg sum gesamt* *summe')
export const namesMean = mentions('average avg mean *durchschnitt* mittel* moyen* medio promedio gemiddeld*')
export const namesLoss =
  mentions(`claim* clm* loss* paid pay* incurred indemn* damage* ultimate severity settle*
  schad* sinistr* siniestr* skad*`)

/** For a cell in a column of transaction types. */
export const namesOtherEntry = mentions(
  '*reserv* recover* salvage subrogation *regress recours provision ruckstellung',
)

// Limits
export const namesLimit: HeaderTest = (header) =>
  mentionsLimit(header) && !mentionsOtherLimit(header) && !namesCensoring(header)
const mentionsLimit = mentions('limit limits limite limiet *deckungssumme hochst* plafond massimale cap')
const mentionsOtherLimit = mentions('speed age time credit lower aggregate annual vitesse')
export const namesSumInsured =
  mentions(`sum_(?:insured|assured) insured_(?:sum|amount|value) amount_insured tsi tiv
  versicherungssumme (?:capital|montant|somme)_assure* suma_asegurada somma_assicurata verzekerd*`)
export const namesDeductible = mentions('deductible* excess selbstbehalt* franchise franquicia franchigia')
export const namesCensoring =
  mentions(`*censor* cens *censur* *zensiert capped limited at_limit limit_(?:reached|hit|flag)
  (?:hit|reached)_limit plafonne*`)
export const namesUncensored = mentions('uncensor* not_censor* non_censur* unzensiert')

// Dates
export const namesDevelopment = mentions(
  'dev devel* dev\\d+ lag maturity *abwicklung* entwicklung* desarrollo sviluppo',
)
export const namesValuation: HeaderTest = (header) => mentionsValuation(header) || namesDevelopment(header)
const mentionsValuation =
  mentions(`valuation* valued val evaluation* eval as_at as_of snapshot extract* *stichtag
  bewertung* stand inventaire arrete vision valoracion valutazione peildatum`)
export const namesTransaction =
  mentions(`paid pay* transaction* trans txn book* post* *zahl* buchung* reglement
  paiement pago pagamento betaal*`)
export const namesMonth = mentions('*month mon mm *monat mois mes mese maand maned manad')
export const namesDay = mentions('day dd tag jour dia giorno dag')
export const namesQuarter = mentions('*quarter *qtr q *quartal trimestre kwartaal kvartal')
export const namesHalf = mentions('half semester semestre halbjahr')

const OCCURRENCE = `loss accident occur* incident event dol ay origin schaden* unfall* ereignis* survenance sinistre
  siniestro ocurrencia sinistro accadimento schade* skade*`
const AFTERWARDS = `report* notif* paid pay* settle* clos* open* entry enter* updat* melde* zahl* declaration
  transaction* book* post* buchung* reglement paiement pago pagamento`
const namesOccurrence = mentions(OCCURRENCE)
const namesAfterwards = mentions(AFTERWARDS)
const namesPolicyYear = mentions('policy_year underwriting_year uw_year')
const namesInsured = mentions('policy veh* car driver contract vertrag* fahrzeug* police poliza polizza')
const namesUnrelated =
  mentions(`birth* born dob yob geburt* geboorte* naissance nacimiento nascita inception expir*
  renewal effective effet model* built build* construc* costruzione bau* bouw* export* print* manufact* mfg made make
  production herstell* fabric* fabbric* licen[cs]* permis* patente carnet fuhrerschein* fuehrerschein* rijbewijs*
  registration *zulassung* immatric* matricul* circulation purchase* acqui* kauf* achat compra hire* employ* join*
  since driv* vintage install* founded renovat* issue* run generated download*`)

const isYearWord =
  mentions(`${OCCURRENCE} ${AFTERWARDS} year yr jahr annee ano anno jaar ar aar rok exercice date
  period of the de du del di claim* acc* cal* fiscal financial fy policy underwriting uw sheet geschaft* kalender*`)

/** Whether a header over years says nothing that could tie them to something other than the claim. */
export const namesPlainYear: HeaderTest = (header) =>
  header === '' || fold(header).split(' ').every(isYearWord)

/** The ranks of `dateRank`. */
export const DATE_RANK = { unrelated: 0, nearLoss: 1, unspecified: 2, loss: 3 } as const

/** How well a date's header fits the day of the loss. */
export function dateRank(header: string): number {
  if (namesPolicyYear(header)) return DATE_RANK.nearLoss
  if (namesValuation(header)) return DATE_RANK.unrelated
  if (namesUnrelated(header))
    return /claim|schaden|sinistr|siniestr/.test(fold(header)) ? DATE_RANK.nearLoss : DATE_RANK.unrelated
  if (namesInsured(header) && !namesOccurrence(header)) return DATE_RANK.unrelated
  if (namesAfterwards(header)) return DATE_RANK.nearLoss
  return namesOccurrence(header) ? DATE_RANK.loss : DATE_RANK.unspecified
}
