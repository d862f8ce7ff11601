//! Operators for owned and borrowed operands, from one fallible method.

macro_rules! operator {
    ($type:ty, $trait:ident, $method:ident, $operation:expr) => {
        impl std::ops::$trait<&$type> for &$type {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: &$type) -> $type {
                let operation: fn(&$type, &$type) -> $crate::Result<$type> = $operation;
                match operation(self, other) {
                    Ok(value) => value,
                    Err(error) => panic!("{error}"),
                }
            }
        }
        operator!(@forward $type, $trait, $method, $type, $type);
        operator!(@forward $type, $trait, $method, $type, &$type);
        operator!(@forward $type, $trait, $method, &$type, $type);
    };
    (@forward $type:ty, $trait:ident, $method:ident, $left:ty, $right:ty) => {
        impl std::ops::$trait<$right> for $left {
            type Output = $type;
            #[track_caller]
            fn $method(self, other: $right) -> $type {
                <&$type as std::ops::$trait<&$type>>::$method(&self, &other)
            }
        }
    };
}
