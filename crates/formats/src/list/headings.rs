//! The headings that say what a column means, in several languages.

use super::cells::is_of_a_unit;
use super::columns::Column;
use super::vocabulary::{Vocabulary, folded, words};
use std::sync::LazyLock;

/// Where two of a list's columns would mean the same, the heading that is listed first here wins.
const HEADINGS: [(Column, &str); 28] = [
    (
        Column::Id,
        "id activityid taskid taskcode actid no nr number taskno tasknumber ref item row uniqueid uid code \
         identification identifier código codice kod nº num núm número lp sno srno slno номер ид код 标识号 编号 序号 番号 번호",
    ),
    (
        Column::Name,
        "taskname activityname name task activity description taskdescription activitydescription title work tasks \
         activities vorgangsname vorgang aufgabe bezeichnung tätigkeit nomdelatâche nom tâche activité désignation libellé \
         nombredetarea nombre tarea actividad descripción nome tarefa atividade descrição serviço attività descrizione \
         taaknaam naam taak activiteit omschrijving nazwazadania nazwa zadanie czynność název úkol aktivitetsnamn namn \
         navn aktivitet görevadı görev faaliyet kegiatan pekerjaan названиезадачи название наименование \
         наименованиеработ задача работа назва 任务名称 任務名稱 工作名称 任务 名称 タスク名 作業名 작업이름 작업명 اسمالمهمة النشاط",
    ),
    (
        Column::Duration,
        "duration originalduration plannedduration targetdrtnhrcnt dur origdur od days workdays workingdays calendardays \
         hours weeks length dauer durée duración durata duração duur doorlooptijd czastrwania dobatrvání trvání varaktighet \
         varighed varighet kesto süre durasi időtartam thờigian длительность продолжительность тривалість 工期 持续时间 \
         期間 日数 기간 المدة",
    ),
    (
        Column::Predecessors,
        "predecessordetails preddetails predecessors predecessor preds pred predlist predtaskid dependson dependencies \
         dependency depends deps after follows prerequisites prerequisite precededby blockedby precedents vorgänger \
         abhängigkeiten prédécesseurs prédécesseur antécédents dépendances predecesoras predecesora predecesor predecesores \
         dependencias predecessoras predecessora precedentes precedência predecessori voorgangers voorafgaandetaken \
         poprzedniki předchůdci föregåendeaktiviteter öncüller pendahulu предшественники попередники 前置任务 前置任務 \
         紧前工作 先行タスク 선행작업",
    ),
    (
        Column::Successors,
        "successordetails succdetails successors successor succs succ succlist followedby precedes nachfolger \
         successeurs successeur sucesoras sucesora sucessoras successori opvolgers następniki последователи 后续任务 \
         紧后工作 後続タスク",
    ),
    (
        Column::Resources,
        "resourcenames resources resource resourcelist resourcename crews crew gang team assignedto ressourcennamen \
         ressourcenname ressourcen ressource nomsressources nomdelaressource ressources nombresdelosrecursos \
         nombredelrecurso recursos recurso nomesdosrecursos nomedorecurso equipe risorse nomirisorse nomerisorsa \
         resourcenamen nazwyzasobów zasoby названияресурсов названиересурса ресурсы бригада 资源名称 リソース名",
    ),
    (
        Column::Location,
        "location zone workspace room area space place floor storey building where ort raum bereich geschoss lieu zona \
         ubicación locatie место захватка помещение этаж",
    ),
    (
        Column::Start,
        "start startdate plannedstart scheduledstart earlystart begin starts from anfang beginn startdatum starttermin \
         anfangsdatum begindatum début comienzo inicio inizio rozpoczęcie początek zahájení başlangıç mulai начало начала \
         початок 开始时间 开始日期 开始 開始日 開始 시작 시작일 البداية",
    ),
    (
        Column::Finish,
        "finish finishdate end enddate plannedfinish scheduledfinish earlyfinish ends to ende enddatum endtermin fin fine \
         fim término conclusão finalización einde einddatum zakończenie koniec dokončení slut slutdatum bitiş selesai \
         окончание окончания конец завершення 完成时间 结束时间 完成日期 结束日期 结束 終了日 終了 종료 종료일 النهاية",
    ),
    (Column::NotBefore, "notbefore startnoearlierthan snet startonorafter earlieststart noearlierthan неранее"),
    (
        Column::Deadline,
        "deadline finishnolaterthan fnlt finishonorbefore duedate due finishby stichtag échéance fechalímite datalimite \
         scadenza крайнийсрок",
    ),
    (
        Column::LinkType,
        "linktype relationshiptype relationship reltype dependencytype predecessortype predtype relationtype",
    ),
    (Column::Lag, "lag leadlag lagtime laghrcnt zeitabstand décalage desfase posposición latência запаздывание"),
    (Column::CrewSize, "crewsize gangsize teamsize workers headcount manpower people"),
    (Column::ConstraintType, "constrainttype primaryconstraint constraint cstrtype"),
    (Column::ConstraintDate, "constraintdate primaryconstraintdate cstrdate"),
    (Column::Summary, "issummary summary"),
    (
        Column::Level,
        "outlinelevel indent indentlevel wbslevel gliederungsebene niveldeesquema niveauhiérarchique \
         níveldaestruturadetópicos livellostruttura уровеньструктуры 大纲级别",
    ),
    (Column::Wbs, "wbs wbscode outlinenumber wbsid psp pspcode edt eap сдр"),
    (Column::Parent, "parent parentid parenttask parentcode"),
    (
        Column::Done,
        "complete percentcomplete activitycomplete durationcomplete pctcomplete completepct progress done completed \
         completion percentdone abgeschlossen fortschritt achevé avancement completado avance progreso concluída concluído \
         progresso completamento voltooid завершения выполнено 完成百分比 进度 進捗率",
    ),
    (Column::Status, "status statuscode state statut état estado situação stato статус состояние 状态 ステータス 상태"),
    (Column::ActualStart, "actualstart actualstartdate actstartdate"),
    (Column::ActualFinish, "actualfinish actualfinishdate actualend actenddate"),
    (
        Column::Remaining,
        "remainingduration remaindrtnhrcnt remdur remaining rd verbleibendedauer restdauer duréerestante duraciónrestante \
         duraçãorestante duratarimanente оставшаясядлительность",
    ),
    (Column::DurationUnit, "durationunit durationunits timeunit durationuom zeiteinheit"),
    (Column::Calendar, "calendar taskcalendar calendarname kalender clndrid"),
    (
        Column::Code,
        "trade phase discipline responsibility responsible contractor subcontractor package category gewerk",
    ),
];

static MEANINGS: LazyLock<Vocabulary<Column>> =
    LazyLock::new(|| Vocabulary::new(HEADINGS.into_iter().chain(Column::described())));

/// What a word does to the heading that it is part of.
#[derive(Clone, Copy, PartialEq)]
enum Qualifier {
    /// It changes nothing, as the first and last words of `Task start date`.
    Filler,
    /// It changes nothing in the heading of a date or a duration.
    Planned,
    /// It changes nothing in a heading of links, as in `Predecessor IDs`.
    Reference,
    Actual,
    /// The column is about something other than the schedule, whatever its cells look like.
    Aside,
}

static QUALIFIERS: LazyLock<Vocabulary<Qualifier>> = LazyLock::new(|| {
    Vocabulary::new([
        (
            Qualifier::Filler,
            "task tasks activity activities of in the de del della di da do des du la vorgang tâche tarea tarefa actividad \
             atividade attività задачи работ работы",
        ),
        (
            Qualifier::Planned,
            "date datum fecha data tarihi tanggal дата planned plan scheduled schedule estimated est expected target \
             forecast original orig total normal geplanter geplantes geplante soll prévu prévue previsto prevista \
             estimada planejado planejada план плановое плановая",
        ),
        (Qualifier::Reference, "id ids code codes list no number numbers immediate direct"),
        (
            Qualifier::Actual,
            "actual act ist tatsächlicher tatsächliches réel réelle real effettivo effettiva werkelijke фактическое \
             фактическая факт",
        ),
        (
            Qualifier::Aside,
            "cost costs price budget budgeted amount rate quantity qty units effort count priority weight risk revision \
             float slack variance baseline bl late latest crash optimistic pessimistic created updated modified es ef ls \
             lf tf kosten menge puffer priorität coût quantité marge costo coste cantidad holgura custo quantidade folga \
             prioridad prioridade затраты стоимость объем количество",
        ),
    ])
});

/// The column that a heading means, and the heading's rank among those of that column.
pub fn meaning(heading: &str) -> Option<(Column, usize)> {
    /// A heading that is known whole wins over one that is known but for some words.
    const PARTLY_KNOWN: usize = 1000;
    if heading.starts_with(Column::CODE_MARK) {
        return Some((Column::Code, 0));
    }
    if heading.len() >= 100 {
        return None;
    }
    // P6 marks its read-only columns with (*), and a unit often follows in brackets.
    let heading = heading.trim_start_matches("(*)");
    let bare = heading.split(['(', '[', ',', '（']).next().unwrap_or(heading);
    let whole = MEANINGS.ranked(&if matches!(heading, "#" | "N°") { "no".into() } else { folded(bare) });
    let (column, rank) = whole.or_else(|| partly_known(bare).map(|(column, rank)| (column, PARTLY_KNOWN + rank)))?;
    let has = |qualifier| words(heading).iter().any(|word| QUALIFIERS.get(word) == Some(qualifier));
    match column {
        Column::Start if has(Qualifier::Actual) => Some((Column::ActualStart, PARTLY_KNOWN + rank)),
        Column::Finish if has(Qualifier::Actual) => Some((Column::ActualFinish, PARTLY_KNOWN + rank)),
        Column::Duration if whole.is_none() && has(Qualifier::Actual) => None,
        // What stands in brackets, as in `Start (baseline)`, makes it the last choice.
        _ if has(Qualifier::Aside) || has(Qualifier::Actual) => Some((column, rank + 2 * PARTLY_KNOWN)),
        _ => Some((column, rank)),
    }
}

/// Reads a heading that is known once some words are taken out, as `Planned begin date` or `Predecessor 2`.
fn partly_known(heading: &str) -> Option<(Column, usize)> {
    use Column::*;
    use Qualifier::*;
    let words = words(heading);
    let without = |dropped: &[Qualifier], drops_units: bool, fits: fn(Column) -> bool| {
        let is_dropped = |word: &&String| match QUALIFIERS.get(word) {
            Some(qualifier) => dropped.contains(&qualifier),
            None => drops_units && is_of_a_unit(word),
        };
        let rest: String = words.iter().filter(|word| !is_dropped(word)).map(String::as_str).collect();
        MEANINGS.ranked(&rest).filter(|found| fits(found.0))
    };
    // Numbered names and dates, such as MS Project's `Start1`, are the user's own fields.
    let is_numbered = heading.contains(|letter: char| letter.is_ascii_digit());
    let links = without(&[Filler, Reference], false, |column| column.is_of_links() || column == Parent);
    if is_numbered || links.is_some() {
        return links.or_else(|| without(&[], true, |column| column == Lag));
    }
    without(&[Filler], false, |column| matches!(column, Id | Name | Status | Done))
        .or_else(|| without(&[Filler, Planned, Actual], false, |column| column.holds_dates() || column == Duration))
        .or_else(|| without(&[Filler, Planned], true, |column| matches!(column, Duration | Remaining | Lag)))
}

/// Whether one word of the heading means `column`. The cells must then bear that out.
pub fn hints_at(heading: &str, column: Column) -> bool {
    words(heading).iter().any(|word| word.len() > 2 && MEANINGS.get(word) == Some(column))
}

/// Whether the heading says that its column is no part of the plan, as a cost or a baseline is not.
pub fn is_aside(heading: &str) -> bool {
    let is_aside = |word: &String| matches!(QUALIFIERS.get(word), Some(Qualifier::Aside | Qualifier::Actual));
    let words = words(heading);
    // Later in a heading, `min` is a unit.
    let is_a_bound = words.first().is_some_and(|first| ["min", "max", "minimum", "maximum"].contains(&first.as_str()));
    words.iter().any(is_aside) || is_a_bound || words == ["work"]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_is_known_among_words_that_change_nothing() {
        use Column::*;
        let known = [
            ("Begin date", Start),
            ("Fecha de inicio", Start),
            ("ScheduleFinish", Finish),
            ("Data de término real", ActualFinish),
            ("Start (actual)", ActualStart),
            ("Estimated duration in weeks", Duration),
            ("DURACAO (dias)", Duration),
            ("Immediate Predecessor IDs", Predecessors),
            ("Predecessor 2", Predecessors),
            ("Activity Code", Id),
            ("Activity Status", Status),
        ];
        for (heading, column) in known {
            assert_eq!(meaning(heading).map(|found| found.0), Some(column), "{heading}");
        }
        let unknown =
            ["Baseline Start", "Start1", "Actual Duration", "Resource ID", "Predecessor Count", "Project Name"];
        assert_eq!(unknown.map(meaning), [None; 6]);
    }
}
