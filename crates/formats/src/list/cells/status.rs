//! The words that say how far a task has got.

use crate::list::vocabulary::{Vocabulary, folded};
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    NotStarted,
    UnderWay,
    Finished,
    /// Such as `Late`, which a task can be whether or not it has started.
    Silent,
}

static STATUSES: LazyLock<Vocabulary<Status>> = LazyLock::new(|| {
    Vocabulary::new([
        (
            Status::NotStarted,
            "notstarted notyetstarted tknotstart planned todo open new pending scheduled upcoming future futuretask \
             backlog nichtbegonnen nichtgestartet offen geplant noncommencé noncommencée nondémarré nondémarrée àfaire \
             planifié noiniciado noiniciada sininiciar pendiente nãoiniciado nãoiniciada pendente planejado afazer \
             noniniziato noniniziata dafare nietgestart gepland nierozpoczęte ejpåbörjad başlamadı belummulai неначата \
             неначато неначат запланировано 未开始 未開始 未着手 대기",
        ),
        (
            Status::UnderWay,
            "inprogress tkactive started ongoing underway wip doing workingonit inbearbeitung inarbeit begonnen laufend \
             encours commencé encurso enprogreso enproceso enejecución iniciado iniciada emandamento emexecução emcurso \
             incorso bezig inuitvoering wtoku wtrakcie pågår devamediyor berjalan вработе выполняется впроцессе начата \
             进行中 進行中 진행중",
        ),
        (
            Status::Finished,
            "completed complete tkcomplete finished done closed abgeschlossen erledigt fertig beendet terminé terminée \
             achevé achevée fait completado completada terminado terminada finalizado finalizada hecho concluído \
             concluída feito completato completata concluso voltooid gereed afgerond zakończone ukończone dokončeno \
             klar slutförd tamamlandı selesai завершена завершено завершен выполнена выполнено готово 已完成 完成 完了 완료",
        ),
        (Status::Silent, "late delayed overdue behind onschedule ontrack atrisk onhold blocked waiting active"),
    ])
});

pub fn status(text: &str) -> Option<Status> {
    STATUSES.get(&folded(text))
}
